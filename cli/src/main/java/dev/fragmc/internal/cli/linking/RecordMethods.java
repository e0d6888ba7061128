package dev.fragmc.internal.cli.linking;

import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The code that {@link java.lang.runtime.ObjectMethods} would assemble for a record's implicit
 * {@code equals} and {@code hashCode}. Each replaces the one call site in such a method.
 *
 * @param fields a getter for each component
 */
record RecordMethods(String owner, List<Handle> fields) {
  /** Replaces the record on the stack by its hash code. */
  void writeHashCode(MethodVisitor code) {
    code.visitInsn(Opcodes.POP);
    code.visitInsn(Opcodes.ICONST_0);
    for (Handle field : fields) {
      code.visitIntInsn(Opcodes.BIPUSH, 31);
      code.visitInsn(Opcodes.IMUL);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      get(code, field);
      call(code, field, "hashCode", 1, "I");
      code.visitInsn(Opcodes.IADD);
    }
  }

  /** Replaces the record and the other object on the stack by whether they are equal. */
  void writeEquals(MethodVisitor code) {
    Label different = new Label();
    Label same = new Label();
    code.visitJumpInsn(Opcodes.IF_ACMPEQ, same);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitTypeInsn(Opcodes.INSTANCEOF, owner);
    code.visitJumpInsn(Opcodes.IFEQ, different);
    for (Handle field : fields) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      get(code, field);
      code.visitVarInsn(Opcodes.ALOAD, 1);
      code.visitTypeInsn(Opcodes.CHECKCAST, owner);
      get(code, field);
      boolean primitive = isPrimitive(field);
      call(code, field, primitive ? "compare" : "equals", 2, primitive ? "I" : "Z");
      code.visitJumpInsn(primitive ? Opcodes.IFNE : Opcodes.IFEQ, different);
    }
    code.visitLabel(same);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(different);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(Opcodes.ICONST_0);
  }

  private void get(MethodVisitor code, Handle field) {
    code.visitFieldInsn(Opcodes.GETFIELD, owner, field.getName(), field.getDesc());
  }

  private static boolean isPrimitive(Handle field) {
    return Type.getType(field.getDesc()).getSort() < Type.ARRAY;
  }

  /** Calls a static method, of the field's box or of {@code Objects}, on values of its type. */
  private static void call(
      MethodVisitor code, Handle field, String name, int arity, String result) {
    String helper =
        switch (field.getDesc()) {
          case "Z" -> "java/lang/Boolean";
          case "B", "S", "C", "I" -> "java/lang/Integer";
          case "J" -> "java/lang/Long";
          case "F" -> "java/lang/Float";
          case "D" -> "java/lang/Double";
          default -> "java/util/Objects";
        };
    String type =
        isPrimitive(field) ? field.getDesc().replaceAll("[BSC]", "I") : "Ljava/lang/Object;";
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, helper, name, "(" + type.repeat(arity) + ")" + result, false);
  }
}
