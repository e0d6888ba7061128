package dev.fragmc.internal.cli.linking;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The class that {@link java.lang.invoke.LambdaMetafactory#metafactory} would make for one lambda
 * or method reference. The components are that method's arguments.
 *
 * @param factory from the captured values to the interface
 * @param erased the interface's method as it is declared
 * @param dynamic the same with its type arguments put in
 */
record LambdaClass(String method, Type factory, Type erased, Handle target, Type dynamic) {
  /** The static method that takes the place of the call site. */
  static final String FACTORY = "capture";

  private static final String OBJECT = "java/lang/Object";
  private static final String INSTANCE = "INSTANCE";

  private static final Map<Type, Type> BOXES =
      Map.of(
          Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
          Type.INT_TYPE, Type.getType(Integer.class),
          Type.LONG_TYPE, Type.getType(Long.class),
          Type.DOUBLE_TYPE, Type.getType(Double.class));

  /** Whether it needs only casts and exact boxing. The others are left to Java. */
  boolean isSimple() {
    Type[] captured = factory.getArgumentTypes();
    Type[] given = dynamic.getArgumentTypes();
    List<Type> taken = targetParameters();
    for (int i = 0; i < given.length; i++) {
      if (!converts(given[i], taken.get(captured.length + i))) {
        return false;
      }
    }
    Type result = dynamic.getReturnType();
    return target.getTag() != Opcodes.H_INVOKESPECIAL
        && (result.equals(Type.VOID_TYPE) || converts(targetResult(), result));
  }

  private static boolean converts(Type from, Type to) {
    return from.equals(to)
        || (isReference(from) && isReference(to))
        || to.equals(BOXES.get(from))
        || from.equals(BOXES.get(to));
  }

  private static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  private List<Type> targetParameters() {
    List<Type> types = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (target.getTag() != Opcodes.H_INVOKESTATIC && !constructs()) {
      types.add(0, Type.getObjectType(target.getOwner()));
    }
    return types;
  }

  private Type targetResult() {
    return constructs()
        ? Type.getObjectType(target.getOwner())
        : Type.getReturnType(target.getDesc());
  }

  private boolean constructs() {
    return target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
  }

  /** The class file. It joins a nest, so that it may call private methods. */
  byte[] bytes(String name, String nestHost) {
    ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    out.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
        name,
        null,
        OBJECT,
        new String[] {factory.getReturnType().getInternalName()});
    out.visitNestHost(nestHost);
    writeConstructor(out, name);
    writeFactory(out, name);
    writeCall(out, name);
    return out.toByteArray();
  }

  private String constructor() {
    return Type.getMethodDescriptor(Type.VOID_TYPE, factory.getArgumentTypes());
  }

  private void writeConstructor(ClassWriter out, String name) {
    MethodVisitor code = out.visitMethod(Opcodes.ACC_PRIVATE, "<init>", constructor(), null, null);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    Type[] captured = factory.getArgumentTypes();
    int local = 1;
    for (int i = 0; i < captured.length; i++) {
      String type = captured[i].getDescriptor();
      out.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "captured" + i, type, null, null);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      local = load(code, captured[i], local);
      code.visitFieldInsn(Opcodes.PUTFIELD, name, "captured" + i, type);
    }
    end(code, Type.VOID_TYPE);
  }

  /** A lambda that captures nothing has one instance, as in Java. */
  private void writeFactory(ClassWriter out, String name) {
    MethodVisitor code =
        out.visitMethod(Opcodes.ACC_STATIC, FACTORY, factory.getDescriptor(), null, null);
    if (factory.getArgumentCount() > 0) {
      construct(code, name);
    } else {
      String type = factory.getReturnType().getDescriptor();
      out.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, INSTANCE, type, null, null);
      MethodVisitor once = out.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
      construct(once, name);
      once.visitFieldInsn(Opcodes.PUTSTATIC, name, INSTANCE, type);
      end(once, Type.VOID_TYPE);
      code.visitFieldInsn(Opcodes.GETSTATIC, name, INSTANCE, type);
    }
    end(code, factory.getReturnType());
  }

  private void construct(MethodVisitor code, String name) {
    code.visitTypeInsn(Opcodes.NEW, name);
    code.visitInsn(Opcodes.DUP);
    int local = 0;
    for (Type type : factory.getArgumentTypes()) {
      local = load(code, type, local);
    }
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", constructor(), false);
  }

  private void writeCall(ClassWriter out, String name) {
    MethodVisitor code =
        out.visitMethod(Opcodes.ACC_PUBLIC, method, erased.getDescriptor(), null, null);
    if (constructs()) {
      code.visitTypeInsn(Opcodes.NEW, target.getOwner());
      code.visitInsn(Opcodes.DUP);
    }
    Type[] captured = factory.getArgumentTypes();
    for (int i = 0; i < captured.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(Opcodes.GETFIELD, name, "captured" + i, captured[i].getDescriptor());
    }
    Type[] declared = erased.getArgumentTypes();
    Type[] given = dynamic.getArgumentTypes();
    List<Type> taken = targetParameters();
    int local = 1;
    for (int i = 0; i < declared.length; i++) {
      local = load(code, declared[i], local);
      convert(code, declared[i], given[i]);
      convert(code, given[i], taken.get(captured.length + i));
    }
    int opcode =
        switch (target.getTag()) {
          case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
          case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
          case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
          default -> Opcodes.INVOKEVIRTUAL;
        };
    code.visitMethodInsn(
        opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
    if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
      convert(code, targetResult(), erased.getReturnType());
    }
    end(code, erased.getReturnType());
  }

  private static void convert(MethodVisitor code, Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (!isReference(from)) {
      Type box = requireNonNull(BOXES.get(from));
      String descriptor = Type.getMethodDescriptor(box, from);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, box.getInternalName(), "valueOf", descriptor, false);
    } else if (!isReference(to)) {
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL,
          from.getInternalName(),
          to.getClassName() + "Value",
          Type.getMethodDescriptor(to),
          false);
    } else if (!to.getInternalName().equals(OBJECT)) {
      code.visitTypeInsn(Opcodes.CHECKCAST, to.getInternalName());
    }
  }

  /** Gives the index of the next local variable. */
  private static int load(MethodVisitor code, Type type, int local) {
    code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), local);
    return local + type.getSize();
  }

  private static void end(MethodVisitor code, Type result) {
    code.visitInsn(result.getOpcode(Opcodes.IRETURN));
    code.visitMaxs(0, 0);
  }
}
