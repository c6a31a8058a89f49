#include <elastune/material.h>

#include <iostream>

int main(int argc, char** argv) {
  try {
    const auto material = elastune::Hyperelastic::parse(argc > 1 ? argv[1] : "stvk,E=250kPa,nu=0.25");
    std::cout << "lambda " << material.lambda() << "\nmu " << material.mu() << '\n';

    // The deformation gradient, row by row: stretched by half along x.
    const auto [energy, stress, tangent] = material.evaluate({1.5, 0, 0, 0, 1, 0, 0, 0, 1});
    std::cout << "energy " << energy << '\n';
    std::cout << "P11 " << stress[0] << '\n';
    std::cout << "dP11/dF11 " << tangent[0][0] << '\n';
  } catch (const elastune::MaterialError& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
