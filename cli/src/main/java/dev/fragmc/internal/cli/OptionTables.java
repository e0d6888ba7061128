package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.cli.OptionTable.Kind;
import dev.fragmc.internal.cli.OptionTable.Slot;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Range;

/**
 * Derives each command's {@link OptionTable} from picocli's model of it. The build runs it. The
 * tables go into a class, since the class archive holds that, and a resource would open the jars.
 */
public final class OptionTables {
  private OptionTables() {}

  /** Writes the class below the given folder of classes. */
  public static void main(String[] arguments) throws IOException {
    String name = OptionTable.GENERATED.replace('.', '/');
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL;
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, access | Opcodes.ACC_SUPER, name, null, "java/lang/Object", null);
    for (String command : Main.COMMANDS) {
      writer.visitField(
          access | Opcodes.ACC_STATIC, command, "Ljava/lang/String;", null, describe(command));
    }
    Files.write(Path.of(arguments[0], name + ".class"), writer.toByteArray());
  }

  static String describe(String command) {
    return describe(
        requireNonNull(Main.commandLine(List.of(command)).getSubcommands().get(command))
            .getCommandSpec());
  }

  /** Fails if the command needs picocli even for a command line that names no option. */
  static String describe(CommandSpec command) {
    List<Slot> slots = new ArrayList<>();
    List<CommandSpec> owners = new ArrayList<>(List.of(command));
    for (int owner = 0; owner < owners.size(); owner++) {
      CommandSpec spec = owners.get(owner);
      if (!spec.argGroups().isEmpty()
          || !spec.specElements().isEmpty()
          || !spec.parentCommandElements().isEmpty()
          || !spec.unmatchedArgsBindings().isEmpty()
          || spec.args().stream().anyMatch(argument -> argument.defaultValue() != null)) {
        throw new IllegalStateException(
            spec.userObject().getClass().getName()
                + " may use only @Option, @Parameters and @Mixin, with defaults as initial values");
      }
      List<ArgSpec> own = new ArrayList<>(spec.args());
      for (Map.Entry<String, CommandSpec> mixin : spec.mixins().entrySet()) {
        own.removeAll(mixin.getValue().args());
        owners.add(mixin.getValue());
        slots.add(new Slot(Kind.MIXIN, owner, mixin.getKey(), "-", false, List.of()));
      }
      for (ArgSpec argument : own) {
        slots.add(slot(argument, owner, spec.userObject().getClass()));
      }
    }
    return slots.stream().map(Slot::line).collect(Collectors.joining("\n"));
  }

  private static Slot slot(ArgSpec argument, int owner, Class<?> ownerType) {
    Field field = (Field) argument.userObject();
    return new Slot(
        field.getDeclaringClass() == ownerType && isPlain(argument) ? kind(argument) : Kind.OTHER,
        owner,
        field.getName(),
        argument.auxiliaryTypes()[0].getName(),
        argument.required(),
        argument instanceof OptionSpec option
            ? List.of(option.names())
            : List.of(Integer.toString(((PositionalParamSpec) argument).index().min())));
  }

  private static boolean isPlain(ArgSpec argument) {
    if (argument.converters().length > 0
        || argument.parameterConsumer() != null
        || argument.interactive()) {
      return false;
    }
    Range arity = argument.arity();
    if (argument instanceof OptionSpec option) {
      int values = argument.type() == boolean.class ? 0 : 1;
      return !option.usageHelp()
          && !option.negatable()
          && arity.min() == values
          && arity.max() == values;
    }
    Range index = ((PositionalParamSpec) argument).index();
    return !argument.isMultiValue() && index.min() == index.max() && arity.max() == 1;
  }

  private static Kind kind(ArgSpec argument) {
    if (argument.type() == boolean.class) {
      return argument.isOption() && Boolean.FALSE.equals(argument.initialValue())
          ? Kind.FLAG
          : Kind.OTHER;
    }
    if (!argument.isMultiValue()) {
      return argument.type() == argument.auxiliaryTypes()[0] ? Kind.ONE : Kind.OTHER;
    }
    if (argument.type() != List.class) {
      return Kind.OTHER;
    }
    return switch (argument.splitRegex()) {
      case "" -> Kind.MANY;
      case "," -> Kind.SPLIT;
      default -> Kind.OTHER;
    };
  }
}
