#version 330 core
in vec3 viewNormal;
in vec3 albedo;
in float shading;  // 1 for the full lights, 0 for the plain colour
out vec4 pixel;

// Studio lights that turn with the camera.
const vec3 kKey = normalize(vec3(-0.45, 0.7, 0.55));
const vec3 kHalfway = normalize(kKey + vec3(0.0, 0.0, 1.0));

void main() {
  vec3 n = normalize(viewNormal);
  float key = max((dot(n, kKey) + 0.2) / 1.2, 0.0);
  vec3 ambient = mix(vec3(0.07, 0.06, 0.07), vec3(0.20, 0.22, 0.26), 0.5 + 0.5 * n.y);
  float rim = 1.0 - abs(n.z);
  rim *= rim * rim * (0.03 + 0.25 * max(0.8 * n.x + 0.6 * n.y, 0.0));
  float gloss = max(dot(n, kHalfway), 0.0);
  gloss /= 50.0 - 49.0 * gloss;  // Schlick's stand-in for gloss^50
  vec3 light = albedo * (ambient + 0.8 * key * sqrt(key) + rim) + 0.14 * gloss * gloss + 0.15 * rim;
  pixel = vec4(sqrt(mix(albedo, light, shading)), 1.0);
}
