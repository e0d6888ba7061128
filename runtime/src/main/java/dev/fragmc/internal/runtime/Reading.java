package dev.fragmc.internal.runtime;

import dev.fragmc.FragmcException;
import org.jspecify.annotations.Nullable;

/**
 * One property at one point: a value, or why there is none.
 *
 * @param quantity for a comparison, the number that was compared
 * @param errorBound a bound on the absolute error of numerical methods: 0 if none ran, NaN if one
 *     has no bound
 * @param gradient the derivative by each parameter, if that was asked for
 * @param hessian second derivatives, if those were asked for
 */
public record Reading(
    @Nullable Value value,
    @Nullable Value quantity,
    double errorBound,
    double @Nullable [] gradient,
    @Nullable FragmcException failure,
    Remarks remarks,
    @Nullable Hessian hessian) {
  /** A reading with no remarks. */
  public Reading(
      @Nullable Value value,
      @Nullable Value quantity,
      double errorBound,
      double @Nullable [] gradient,
      @Nullable FragmcException failure) {
    this(value, quantity, errorBound, gradient, failure, Remarks.NONE, null);
  }

  /** Nothing was evaluated, as no point was given. */
  public static final Reading NONE = new Reading(null, null, 0, null, null);

  public static Reading of(Value value) {
    return new Reading(value, null, 0, null, null);
  }

  public static Reading failed(FragmcException failure) {
    return new Reading(null, null, 0, null, failure);
  }

  /** The same reading, with something that was asked for and could not be added. */
  public Reading withFailure(FragmcException other) {
    return failure != null
        ? this
        : new Reading(value, quantity, errorBound, gradient, other, remarks, hessian);
  }

  public Reading with(Remarks other) {
    return new Reading(value, quantity, errorBound, gradient, failure, other, hessian);
  }

  Reading with(Hessian second) {
    return new Reading(value, quantity, errorBound, gradient, failure, remarks, second);
  }

  /** The same reading, with its value worked out again. */
  public Reading withValue(Value other, double bound) {
    return new Reading(other, quantity, bound, gradient, failure, remarks, hessian);
  }

  /** Whether there is neither a value nor a failure, as no point was given. */
  public boolean awaitsPoint() {
    return value == null && failure == null;
  }
}
