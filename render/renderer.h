#pragma once

#include "render/gl_objects.h"
#include "render/picture.h"

namespace elastune {

/// Draws pictures into a framebuffer of its own, so it needs an OpenGL 3.3 context but no window.
class Renderer : GlOwner {
 public:
  Renderer();
  ~Renderer();

  /// Does nothing, and returns false, if `picture` is the one drawn last.
  bool draw(Picture picture);
  /// Copies the last picture into the default framebuffer, with its lower left corner at (x, y).
  void present(int x, int y) const;

 private:
  void drawView(const BodyPicture& body, double aspect) const;
  void drawGround(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  void drawWireframe(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  void drawDots(const BodyPicture& body, const std::array<float, 16>& matrix) const;
  void drawLit(const ShadedMesh& mesh, const std::array<float, 16>& matrix) const;

  /// A graphics card multisamples. A software renderer, where that is slow, smooths the outlines alone.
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

/// Whether the current context draws on the CPU.
bool isSoftwareRenderer();

/// Fills the bound framebuffer's colour.
void clearTo(Colour colour);

}  // namespace elastune
