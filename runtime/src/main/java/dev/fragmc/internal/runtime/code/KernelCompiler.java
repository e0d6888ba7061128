package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Program;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Compiles a schedule to classes, with a static method for each part. */
final class KernelCompiler {
  /** HotSpot never compiles a method of more than 8,000 bytes, and a step takes about 12. */
  static final int PART_SIZE = 400;

  /** Keeps a class's constants within the 65,535 entries of its pool. */
  private static final int PARTS_PER_CLASS = 30;

  private static final String NAME = "dev/fragmc/internal/runtime/code/Generated";
  private static final String SIGNATURE = "([D[D[D)V";
  private static final int POINT = 0;
  private static final int WORK = 1;
  private static final int OUTPUTS = 2;

  private final Schedule schedule;
  private final Program program;
  private final Map<Integer, IntArrayList> outputs;

  private KernelCompiler(Schedule schedule) {
    this.schedule = schedule;
    program = schedule.program();
    outputs = schedule.outputsByStep();
  }

  /**
   * Kernels to be run in order. They are hidden classes, so they are collected when no longer used.
   */
  static Kernel[] compile(Schedule schedule) {
    KernelCompiler compiler = new KernelCompiler(schedule);
    List<Kernel> kernels = new ArrayList<>();
    for (int first = 0; first < schedule.parts(); first += PARTS_PER_CLASS) {
      try {
        byte[] bytes =
            compiler.classFor(first, Math.min(schedule.parts(), first + PARTS_PER_CLASS));
        kernels.add(
            java.lang.invoke.MethodHandles.lookup()
                .defineHiddenClass(bytes, true)
                .lookupClass()
                .asSubclass(Kernel.class)
                .getConstructor()
                .newInstance());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a generated class cannot be loaded", e);
      }
    }
    return kernels.toArray(new Kernel[0]);
  }

  private byte[] classFor(int first, int end) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL,
        NAME,
        null,
        "java/lang/Object",
        new String[] {Kernel.class.getName().replace('.', '/')});
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    finish(constructor);
    MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", SIGNATURE, null, null);
    for (int part = first; part < end; part++) {
      for (int argument = 1; argument <= 3; argument++) {
        run.visitVarInsn(Opcodes.ALOAD, argument);
      }
      run.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "part" + part, SIGNATURE, false);
      writePart(writer.visitMethod(Opcodes.ACC_STATIC, "part" + part, SIGNATURE, null, null), part);
    }
    finish(run);
    return writer.toByteArray();
  }

  private void writePart(MethodVisitor method, int part) {
    int start = schedule.start(part);
    for (int step = start; step < schedule.end(part); step++) {
      if (program.isOperation(step)) {
        load(method, program.left(step), start);
        load(method, program.right(step), start);
        method.visitInsn(
            switch (program.op(step)) {
              case ADD -> Opcodes.DADD;
              case SUBTRACT -> Opcodes.DSUB;
              case MULTIPLY -> Opcodes.DMUL;
              case DIVIDE -> Opcodes.DDIV;
            });
        method.visitVarInsn(Opcodes.DSTORE, local(step, start));
      }
      if (schedule.slot(step) >= 0) {
        store(method, WORK, schedule.slot(step), step, start);
      }
      for (int output : outputs.getOrDefault(step, new IntArrayList()).toIntArray()) {
        // Outputs that are 0 stay as the array was made; thousands of parameters may be unused.
        if (!program.isConstant(step) || program.constant(step).value().signum() != 0) {
          store(method, OUTPUTS, output, step, start);
        }
      }
    }
    finish(method);
  }

  private void load(MethodVisitor method, int step, int start) {
    if (program.isConstant(step)) {
      method.visitLdcInsn(Schedule.literal(program, step));
    } else if (!program.isParameter(step) && step >= start) {
      method.visitVarInsn(Opcodes.DLOAD, local(step, start));
    } else {
      boolean parameter = program.isParameter(step);
      element(
          method, parameter ? POINT : WORK, parameter ? program.left(step) : schedule.slot(step));
      method.visitInsn(Opcodes.DALOAD);
    }
  }

  private void store(MethodVisitor method, int array, int index, int step, int start) {
    element(method, array, index);
    load(method, step, start);
    method.visitInsn(Opcodes.DASTORE);
  }

  private static void element(MethodVisitor method, int array, int index) {
    method.visitVarInsn(Opcodes.ALOAD, array);
    if (index <= Short.MAX_VALUE) {
      method.visitIntInsn(index <= Byte.MAX_VALUE ? Opcodes.BIPUSH : Opcodes.SIPUSH, index);
    } else {
      method.visitLdcInsn(index);
    }
  }

  private static int local(int step, int start) {
    return 3 + 2 * (step - start);
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }
}
