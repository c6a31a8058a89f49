#version 330 core
uniform mat4 viewProjection;
layout(location = 0) in vec3 position;
layout(location = 2) in vec4 colour;
out vec4 tint;

void main() {
  gl_Position = viewProjection * vec4(position, 1.0);
  tint = colour;
}
