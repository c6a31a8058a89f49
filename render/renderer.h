#pragma once

#include "render/gl_objects.h"
#include "render/picture.h"

namespace elastune {

/// Whether the current context draws on the CPU.
bool isSoftwareRenderer();

/// Draws pictures into a framebuffer of its own, so it needs an OpenGL 3.3 context but no window.
class Renderer : GlOwner {
 public:
  /// Multisampling is slow on a software renderer. Without it, the outlines alone are smoothed.
  explicit Renderer(bool multisampled = !isSoftwareRenderer());
  ~Renderer();

  /// Does nothing, and returns false, if `picture` is the one drawn last.
  bool draw(Picture picture);
  /// Copies the last picture into the bound framebuffer, with its lower left corner at (x, y).
  void present(int x, int y) const;
  /// Holds the last picture.
  const Framebuffer& image() const { return image_; }

 private:
  void drawView(const BodyPicture& body, double aspect) const;
  void drawGround(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  void drawWireframe(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  void drawDots(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  /// With the lights in use, and its vertices uploaded.
  void smoothOutline(const ShadedMesh& mesh) const;
  void drawProp(const Prop& prop, const std::array<float, 16>& matrix) const;
  void drawFaint(const ShadedMesh& mesh, float opacity, const std::array<float, 16>& matrix) const;
  void drawGhostOutline(const ShadedMesh& mesh, const std::array<float, 16>& matrix) const;
  void useLights(const std::array<float, 16>& matrix) const;
  void drawLit(const ShadedMesh& mesh, const std::array<float, 16>& matrix) const;

  bool multisampled_;
  Program lit_{"body"};
  Program flat_{"flat"};
  Program shadow_{"shadow"};
  VertexStream stream_;
  Framebuffer samples_{4};
  Framebuffer image_{0};
  unsigned shadowTexture_ = 0;
  Picture picture_;
};

/// Fills the bound framebuffer's colour.
void clearTo(Colour colour);

}  // namespace elastune
