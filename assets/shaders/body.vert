#version 330 core
uniform mat4 viewProjection;
uniform mat3 viewRotation;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 colour;
out vec3 viewNormal;
out vec3 albedo;
out float shading;

void main() {
  gl_Position = viewProjection * vec4(position, 1.0);
  viewNormal = viewRotation * normal;
  shading = colour.a;
  albedo = colour.rgb * colour.rgb;  // gamma 2: near enough to sRGB, and cheap on a software renderer
}
