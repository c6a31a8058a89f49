#version 330 core
uniform mat4 viewProjection;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;  // holds the texture coordinates
out vec2 place;

void main() {
  gl_Position = viewProjection * vec4(position, 1.0);
  place = normal.xy;
}
