package dev.fragmc.internal.cli.linking;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Replaces the call sites that Java would link at run time: lambdas, and the methods of records.
 */
final class Linker {
  private final SortedMap<String, byte[]> classes = new TreeMap<>();
  private final Map<String, List<String>> newNestMembers = new TreeMap<>();

  private Linker() {}

  /** Both maps are by internal name. A nested class must come with its outermost class. */
  static SortedMap<String, byte[]> link(SortedMap<String, byte[]> classes) {
    Linker linked = new Linker();
    classes.forEach(linked::replaceCallSites);
    linked.newNestMembers.forEach(linked::extendNest);
    return linked.classes;
  }

  private void replaceCallSites(String name, byte[] bytes) {
    ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    new ClassReader(bytes).accept(new CallSites(name, out), 0);
    classes.put(name, out.toByteArray());
  }

  private void extendNest(String host, List<String> members) {
    ClassWriter out = new ClassWriter(0);
    new ClassReader(requireNonNull(classes.get(host))).accept(out, 0);
    members.forEach(out::visitNestMember);
    classes.put(host, out.toByteArray());
  }

  private final class CallSites extends ClassVisitor {
    private final String owner;
    private String nestHost;
    private int count;

    CallSites(String owner, ClassWriter out) {
      super(Opcodes.ASM9, out);
      this.owner = owner;
      nestHost = owner;
    }

    @Override
    public void visitNestHost(String host) {
      nestHost = host;
      super.visitNestHost(host);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return new MethodVisitor(
          api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
        @Override
        public void visitInvokeDynamicInsn(
            String method, String factory, Handle bootstrap, Object... arguments) {
          boolean replaced =
              switch (bootstrap.getOwner() + "." + bootstrap.getName()) {
                case "java/lang/invoke/LambdaMetafactory.metafactory" ->
                    writeLambda(this, method, factory, arguments);
                case "java/lang/runtime/ObjectMethods.bootstrap" ->
                    writeRecordMethod(this, method, arguments);
                default -> false;
              };
          if (!replaced) {
            super.visitInvokeDynamicInsn(method, factory, bootstrap, arguments);
          }
        }
      };
    }

    private boolean writeLambda(
        MethodVisitor code, String method, String factory, Object[] arguments) {
      LambdaClass lambda =
          new LambdaClass(
              method,
              Type.getType(factory),
              (Type) arguments[0],
              (Handle) arguments[1],
              (Type) arguments[2]);
      if (!lambda.isSimple()) {
        return false;
      }
      code.visitMethodInsn(Opcodes.INVOKESTATIC, add(lambda), LambdaClass.FACTORY, factory, false);
      return true;
    }

    private boolean writeRecordMethod(MethodVisitor code, String method, Object[] arguments) {
      RecordMethods methods =
          new RecordMethods(owner, Stream.of(arguments).skip(2).map(Handle.class::cast).toList());
      switch (method) {
        case "equals" -> methods.writeEquals(code);
        case "hashCode" -> methods.writeHashCode(code);
        default -> {
          return false;
        }
      }
      return true;
    }

    private String add(LambdaClass lambda) {
      String name = owner + "$$Linked" + count++;
      classes.put(name, lambda.bytes(name, nestHost));
      newNestMembers.computeIfAbsent(nestHost, host -> new ArrayList<>()).add(name);
      return name;
    }
  }
}
