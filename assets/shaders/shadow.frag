#version 330 core
uniform sampler2D darkness;
in vec2 place;
out vec4 pixel;

void main() { pixel = vec4(0.0, 0.0, 0.0, texture(darkness, place).r); }
