package io.completa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point of {@code completa.jar}. */
public final class Main {
  private Main() {}

  /** Runs a command and exits with its code. Output is UTF-8 whatever the locale. */
  public static void main(String[] args) {
    System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    System.exit(run(out, err, args));
  }

  /** Runs a command and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = commandLine(args.length > 0 ? args[0] : "").setOut(out).setErr(err);
    try {
      if (args.length == 0) {
        line.usage(err);
        return Failures.BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.outOfMemory(err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Lambdas, not constructor references, so that only the command that runs is loaded. */
  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("demo", () -> new DemoCommand());
    commands.put("serve", () -> new ServeCommand());
    commands.put("send", () -> new SendCommand());
    commands.put("watch", () -> new WatchCommand());
    commands.put("export", () -> new ExportCommand());
    commands.put("import", () -> new ImportCommand());
    commands.put("check", () -> new CheckCommand());
    commands.put("complete", () -> new CompleteCommand());
    commands.put("verify", () -> new VerifyCommand());
    commands.put("thresholds", () -> new ThresholdsCommand());
    return commands;
  }

  private static CommandLine commandLine(String wanted) {
    String version = Main.class.getPackage().getImplementationVersion();
    CommandSpec root = CommandSpec.create().name("completa");
    root.usageMessage()
        .description("Says when the missing entries of a rating matrix are uniquely determined.")
        .synopsisSubcommandLabel("COMMAND");
    root.version("completa " + Objects.requireNonNullElse(version, "(not packaged)"));
    CommandLine line = new CommandLine(root.mixinStandardHelpOptions(true));
    Map<String, Supplier<Object>> commands = commands();
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            CommandLine sub = new CommandLine(command.get());
            sub.getCommandSpec().version(root.version()).mixinStandardHelpOptions(true);
            sub.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
            line.addSubcommand(name, sub);
          }
        });
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setParameterExceptionHandler((e, args) -> Failures.usage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, command.getErr()));
  }
}
