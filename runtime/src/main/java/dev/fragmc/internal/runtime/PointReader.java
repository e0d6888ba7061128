package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.core.Budget;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Evaluates a document's properties at points. A closed form serves where the point is
 * graph-preserving, and another is derived for each face of the boundary that points come back to.
 * Anything else is solved on the chain at that point. Not thread-safe.
 */
public final class PointReader {
  /** How much to spend on a value. */
  public enum Precision {
    /** Twelve digits or better, in doubles wherever they are good enough. */
    FAST,
    /** Correctly rounded wherever exact arithmetic is cheap. */
    CAREFUL,
    /** An exact fraction, or an error. */
    EXACT
  }

  private final Document document;
  private final Region region;
  private final FaceFormulas faces;
  private final Precision precision;
  private final Numerics numerics;
  private final Monitor monitor;
  private final IdentityHashMap<Entry, FormReader> forms = new IdentityHashMap<>();

  private final IdentityHashMap<Entry.Cored, CoreReader> cores = new IdentityHashMap<>();

  public PointReader(Document document, Precision precision, Numerics numerics, Monitor monitor) {
    this.numerics = numerics;
    this.document = document;
    this.precision = precision;
    this.monitor = monitor;
    region = new Region(document.circuit(), document.requirements());
    faces = new FaceFormulas(document, precision == Precision.FAST, this::formOf, monitor);
  }

  public Region region() {
    return region;
  }

  /** What can be said with no point: the values that do not depend on the parameters. */
  public Reading anywhere(Entry entry) {
    if (entry.finding() instanceof Entry.Failed failed) {
      return Reading.failed(failed.failure());
    }
    boolean constant =
        entry.finding() instanceof Entry.Fixed
            || (entry.form().isPresent()
                && entry.form().get().program().usedParameters().isEmpty());
    if (!constant && !document.parameters().isEmpty()) {
      return Reading.NONE;
    }
    return new At(Point.of(document.parameters(), Map.of()), Face.INSIDE).read(entry);
  }

  /**
   * Moves to a point.
   *
   * @throws FragmcException if it is outside the valid region
   */
  public At at(Point point) {
    document.requireWhole(point);
    return new At(point, region.faceOf(point));
  }

  /** The properties at one valid point. */
  public final class At {
    private final Point point;
    private final Face face;
    private final boolean preserving;
    private final Map<Rounding, Instance> instances = new EnumMap<>(Rounding.class);

    private At(Point point, Face face) {
      this.point = point;
      this.face = face;
      preserving = face.isInside();
    }

    public Point point() {
      return point;
    }

    /** False where a transition vanishes, so that closed forms need not hold. */
    public boolean preservesGraph() {
      return preserving;
    }

    /** Whether a formula is known to hold without the transitions that vanish here. */
    public boolean hasBoundaryFormula(Entry entry) {
      return faces.hasFormula(face, entry);
    }

    /** Whether a closed form gives this number here with all of a double's digits proved. */
    public boolean isToTheLastDigit(Entry entry, double value) {
      return entry.finding() instanceof Entry.Solved && formOf(entry).trackedAt(point) == value;
    }

    /** A property's value, or the reason why it has none here. */
    public Reading read(Entry entry) {
      try {
        Reading reading = evaluate(entry);
        if (precision == Precision.EXACT
            && reading.value() instanceof Value.Precise precise
            && !precise.number().exact()) {
          throw notExact();
        }
        return reading.value() instanceof Value.Real real
                && real.isInfinite()
                && entry.query() != null
            ? reading.with(Remarks.ofInfinite(entry.query()))
            : reading;
      } catch (ArithmeticException e) {
        return Reading.failed(
            Failures.undefined("the property has no value at this point: " + e.getMessage()));
      } catch (FragmcException e) {
        return Reading.failed(e);
      } catch (OutOfMemoryError e) {
        instances.clear();
        return Reading.failed(monitor.outOfMemory());
      }
    }

    /** As {@link #read}, with derivatives. Any that cannot be had leave the rest, and an error. */
    public Reading read(Entry entry, Differentiation wanted) {
      Reading reading = wanted.hasGradient() ? readWithGradient(entry) : read(entry);
      if (!wanted.hasHessian() || reading.gradient() == null) {
        return reading;
      }
      try {
        int[] among = wanted.among(document.parameters(), reading.gradient());
        monitor.phase("taking second derivatives");
        return reading.with(new Hessian(among, hessian(entry, among)));
      } catch (FragmcException e) {
        return reading.withFailure(e);
      } catch (OutOfMemoryError e) {
        return reading.withFailure(monitor.outOfMemory());
      }
    }

    private double[][] hessian(Entry entry, int[] among) {
      if (entry.finding() instanceof Entry.Deferred deferred) {
        throw Failures.unsupported(
            "second derivatives need a closed form or a numeric core, and there is none because "
                + deferred.reason());
      }
      if (!preserving && !faces.isContinuous(entry, point)) {
        throw Failures.undefined(
            "there are no second derivatives at this point, where a transition vanishes; move the"
                + " point a little");
      }
      if (entry.finding() instanceof Entry.Cored cored) {
        return prepare(cored).hessian(among);
      }
      return entry.form().isPresent()
          ? formOf(entry).hessian(point, among)
          : new double[among.length][among.length];
    }

    /**
     * As {@link #read}, with the gradient if the value, or the one compared, is a finite number.
     */
    public Reading readWithGradient(Entry entry) {
      Reading reading = read(entry);
      boolean differentiable =
          entry.truthValued()
              ? entry.comparison() != null
              : reading.value() != null
                  && !(reading.value() instanceof Value.Range)
                  && !(reading.value() instanceof Value.Real real && real.isInfinite());
      if (reading.failure() != null || !differentiable) {
        return reading;
      }
      try {
        return new Reading(
            reading.value(),
            reading.quantity(),
            reading.errorBound(),
            withoutIntegers(gradient(entry, reading)),
            null);
      } catch (ArithmeticException | TooClose e) {
        return reading.withFailure(noGradient());
      } catch (FragmcException e) {
        return reading.withFailure(e);
      }
    }

    /** A derivative by a whole number has no meaning, which NaN stands for. */
    private double[] withoutIntegers(double[] gradient) {
      if (document.integers().isEmpty()) {
        return gradient;
      }
      double[] marked = gradient.clone();
      document.integers().forEach(name -> marked[document.parameters().indexOf(name)] = Double.NaN);
      return marked;
    }

    private double[] gradient(Entry entry, Reading reading) {
      if (entry.finding() instanceof Entry.Solved) {
        // On the boundary the formula gives one-sided derivatives, provided that it holds there.
        Value value = requireNonNull(reading.value());
        double[] quick = faces.gradient(face, entry, point, value.toDouble());
        if (quick != null) {
          return quick;
        }
        if (!preserving && (entry.truthValued() || !agrees(entry, precise(entry, value)))) {
          throw noGradient();
        }
        return formOf(entry).gradient(point);
      }
      if (entry.finding() instanceof Entry.Cored cored
          && (holds(cored, entry)
              || prepare(cored).agrees(point, precise(entry, requireNonNull(reading.value()))))) {
        return prepare(cored).gradient(point);
      }
      if (!preserving) {
        throw noGradient();
      }
      if (entry.finding() instanceof Entry.Fixed) {
        return new double[document.parameters().size()];
      }
      Program nearby =
          Workers.onDeepStack(
              () -> Rounding.DOUBLE.escalate(rounding -> linearised(entry, rounding)));
      return new AccurateEvaluation(nearby, monitor).gradient(point.doubles(), point::exact, false);
    }

    /** A value on the boundary with its error bound, which a double lacks. */
    private Value precise(Entry entry, Value value) {
      return value instanceof Value.Real ? requireNonNull(onChain(entry).value()) : value;
    }

    /** A formula that has the property's value and gradient at the point. */
    private Program linearised(Entry entry, Rounding rounding) {
      LabelledChain model = requireNonNull(document.chain()).inCopy(rounding);
      Context context =
          new Context(model, ProblemSolver.direct(monitor), point.exact(), numerics, monitor);
      return new Program(
          model.circuit(), new Evaluator(context).initially(requireNonNull(entry.query()), false));
    }

    /**
     * Whether a formula gives the chain's value, as far as the error bounds of the two can tell.
     */
    private boolean agrees(Entry entry, Value onChain) {
      try {
        return onChain instanceof Value.Precise precise
            && formOf(entry).order(point, precise.number()) == 0;
      } catch (TooClose withinTheBounds) {
        return true;
      }
    }

    private Reading evaluate(Entry entry) {
      if (entry.finding() instanceof Entry.Failed failed) {
        throw failed.failure();
      }
      if (preserving && entry.finding() instanceof Entry.Fixed fixed) {
        return new Reading(fixed.value(), null, fixed.errorBound(), null, null);
      }
      Reading onFace =
          preserving || precision == Precision.EXACT ? null : faces.read(face, entry, point);
      if (onFace != null) {
        return onFace;
      }
      if (precision != Precision.EXACT
          && entry.finding() instanceof Entry.Cored cored
          && holds(cored, entry)) {
        try {
          return prepare(cored).read(point);
        } catch (TooClose theChainDecides) {
          return onChain(entry);
        }
      }
      if (!preserving || !(entry.finding() instanceof Entry.Solved)) {
        return onChain(entry);
      }
      try {
        FormReader form = formOf(entry);
        return form.reading(point, form.valueAt(point));
      } catch (TooClose roundedConstantsMatter) {
        return onChain(entry);
      }
    }

    private boolean holds(Entry.Cored cored, Entry entry) {
      return preserving || prepare(cored).continuesTo(point, document, entry);
    }

    private Reading onChain(Entry entry) {
      LabelledChain chain = document.chain();
      if (chain == null || entry.query() == null) {
        throw Failures.unsupported(
            "the formula does not decide this point, and the result holds no chain to solve there");
      }
      Query query = entry.query();
      return Workers.onDeepStack(
          () -> {
            if (preserving && precision != Precision.EXACT && Queries.hasPrecomputed(query)) {
              try {
                return solve(instance(chain, Rounding.DOUBLE), query, entry.truthValued());
              } catch (TooClose e) {
                // The chain itself decides.
              }
            }
            return (precision == Precision.EXACT ? Rounding.NONE : Rounding.DOUBLE)
                .escalate(
                    rounding ->
                        solve(
                            instance(chain, rounding),
                            Queries.withoutPrecomputed(query),
                            entry.truthValued()));
          });
    }

    private Instance instance(LabelledChain chain, Rounding rounding) {
      return instances.computeIfAbsent(
          rounding, unused -> new Instance(chain, point, rounding, monitor));
    }

    private Reading solve(Instance chain, Query query, boolean truthValued) {
      monitor.phase("solving at the point");
      LabelledChain model = chain.labelledFor(query);
      Context context = new Context(model, solver(), null, numerics, monitor);
      int[] ends = new Evaluator(context).ends(query, truthValued);
      Value value = Value.of(model.circuit(), ends[0], truthValued);
      return new Reading(
          ends.length == 1
              ? value
              : new Value.Range(value, Value.of(model.circuit(), ends[1], false)),
          null,
          context.errorBoundOf(ends),
          null,
          null);
    }
  }

  private ProblemSolver solver() {
    return ProblemSolver.direct(
        precision == Precision.EXACT ? Budget.UNLIMITED : Budget.DEFAULT, monitor);
  }

  private CoreReader prepare(Entry.Cored cored) {
    return cores.computeIfAbsent(cored, key -> new CoreReader(cored, numerics, monitor));
  }

  private FormReader formOf(Entry entry) {
    return forms.computeIfAbsent(entry, key -> new FormReader(entry, precision, monitor));
  }

  private static FragmcException noGradient() {
    return Failures.undefined(
        "there is no gradient at this point, where a transition vanishes or a threshold is met;"
            + " move the point a little");
  }

  /** The error for a result that {@code --exact} cannot be had for. */
  public static FragmcException notExact() {
    return Failures.unsupported(
        "--exact forbids rounding, but the result involves an irrational number or a numerical"
            + " method; leave --exact out");
  }
}
