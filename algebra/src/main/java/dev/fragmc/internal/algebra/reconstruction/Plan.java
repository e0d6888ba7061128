package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A list of instructions on dense polynomials, each of which adds the product of two registers to a
 * third. The last one's sum is the result. An instruction costs only as much as its own degrees,
 * where a grid of values would charge each for those of the result.
 */
final class Plan {
  /** What an instruction, a row and a constant cost, in multiplications. */
  private static final int INSTRUCTION_COST = 10;

  private static final int ROW_COST = 6;
  private static final int CONSTANT_COST = 200;

  // An instruction's fields. Its sum is complemented if it subtracts, and its operand has the
  // longer rows.
  private static final int SUM = 0;
  private static final int FACTOR = 1;
  private static final int OPERAND = 2;
  private static final int FIELDS = 3;

  private final IntArrayList constantRegisters = new IntArrayList();
  private final List<Rational> constants = new ArrayList<>();
  private final IntArrayList variableRegisters = new IntArrayList();
  private long[] boxes;
  private int[] lastUses;
  private int registers;
  private int[] code;
  private int length;
  private double cost;

  /** A plan whose first registers have these boxes. */
  Plan(long[] firstBoxes) {
    registers = firstBoxes.length;
    boxes = Arrays.copyOf(firstBoxes, registers + registers / 8 + 2);
    lastUses = new int[boxes.length];
    code = new int[FIELDS * registers];
  }

  /** A further register, which holds 0. */
  int register() {
    if (registers == boxes.length) {
      boxes = Arrays.copyOf(boxes, 2 * registers);
      lastUses = Arrays.copyOf(lastUses, boxes.length);
    }
    return registers++;
  }

  /** A further register, which holds a constant. */
  int constant(Rational value) {
    int register = register();
    setConstant(register, value);
    return register;
  }

  void setConstant(int register, Rational value) {
    constantRegisters.add(register);
    constants.add(value);
    cost += CONSTANT_COST;
  }

  /** Puts into a register the one variable that its box has. */
  void setVariable(int register) {
    variableRegisters.add(register);
  }

  /** Appends an instruction. Nothing may be added to a register once it has been read. */
  void addProduct(int sum, boolean subtracts, int a, int b) {
    boolean swap = Boxes.rowLength(boxes[a]) > Boxes.rowLength(boxes[b]);
    int factor = swap ? b : a;
    int operand = swap ? a : b;
    if (length == code.length) {
      code = Arrays.copyOf(code, 2 * length);
    }
    code[length + SUM] = subtracts ? ~sum : sum;
    code[length + FACTOR] = factor;
    code[length + OPERAND] = operand;
    lastUses[a] = length;
    lastUses[b] = length;
    length += FIELDS;
    boxes[sum] = Boxes.ofSum(boxes[sum], Boxes.ofProduct(boxes[a], boxes[b]));
    double rowCost = ROW_COST + Boxes.rowLength(boxes[operand]);
    cost += INSTRUCTION_COST + rowCost * Boxes.rows(boxes[operand]) * Boxes.size(boxes[factor]);
  }

  private int sumAt(int at) {
    return Math.max(code[at + SUM], ~code[at + SUM]);
  }

  /** The most multiplications that one prime takes. */
  double cost() {
    return cost;
  }

  /** The most coefficients that are held at once. */
  long mostCoefficients() {
    boolean[] held = new boolean[registers];
    long most = 0;
    long now = 0;
    for (int at = 0; at < length; at += FIELDS) {
      now += mark(held, sumAt(at), true);
      most = Math.max(most, now);
      now -= lastUses[code[at + FACTOR]] == at ? mark(held, code[at + FACTOR], false) : 0;
      now -= lastUses[code[at + OPERAND]] == at ? mark(held, code[at + OPERAND], false) : 0;
    }
    return most;
  }

  /** Sets a register's mark, and gives its size if that is a change. */
  private long mark(boolean[] marks, int register, boolean value) {
    boolean changes = marks[register] != value;
    marks[register] = value;
    return changes ? Boxes.size(boxes[register]) : 0;
  }

  /** The result's coefficients, in the order of its box. */
  long[] run(PrimeField field, Monitor monitor) {
    int result = sumAt(length - FIELDS);
    Registers values = new Registers(field, boxes, (int) Boxes.rows(boxes[result]), monitor);
    for (int i = 0; i < constants.size(); i++) {
      values.setMonomial(constantRegisters.getInt(i), field.of(constants.get(i)));
    }
    for (int i = 0; i < variableRegisters.size(); i++) {
      values.setMonomial(variableRegisters.getInt(i), field.one());
    }
    for (int at = 0; at < length; at += FIELDS) {
      execute(at, values);
    }
    return values.reduced(result);
  }

  private void execute(int at, Registers values) {
    int factor = code[at + FACTOR];
    int operand = code[at + OPERAND];
    values.addProduct(sumAt(at), code[at + SUM] < 0, factor, operand);
    if (lastUses[factor] == at) {
      values.release(factor);
    }
    if (lastUses[operand] == at) {
      values.release(operand);
    }
  }
}
