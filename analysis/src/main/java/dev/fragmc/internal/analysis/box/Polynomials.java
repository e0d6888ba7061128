package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;

/** Runs a program on {@link BoxPolynomial}s, in one frame after another. */
public final class Polynomials {
  private final Program program;
  private final Monitor monitor;
  private final IdentityHashMap<Constant, Enclosure> constants = new IdentityHashMap<>();

  public Polynomials(Program program, Monitor monitor) {
    this.program = program;
    this.monitor = monitor;
  }

  /** Each output over a frame. */
  public List<BoxPolynomial> over(Frame frame) {
    return over(frame.basis(), frame::parameter);
  }

  /** Each output, where the program's parameters are any functions. */
  public List<BoxPolynomial> over(Monomials basis, IntFunction<BoxPolynomial> parameters) {
    return program.run(
        new Arithmetic<BoxPolynomial>() {
          @Override
          public BoxPolynomial constant(Constant constant) {
            return BoxPolynomial.of(basis, constants.computeIfAbsent(constant, Intervals::around));
          }

          @Override
          public BoxPolynomial parameter(int index) {
            return parameters.apply(index);
          }

          @Override
          public BoxPolynomial apply(Op op, BoxPolynomial left, BoxPolynomial right) {
            return left.apply(op, right);
          }
        },
        program.size() > 2_000 ? monitor : null);
  }

  /** About the nanoseconds that a run takes. */
  public long cost(Monomials basis) {
    return (long)
        (program.size() * (40 + 0.4 * Monomials.termsOfProduct(basis.variables(), basis.order())));
  }
}
