package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.source.SourceUri;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: picks the command and turns failures into messages and exit statuses. */
@Command(
    name = "sigmawatch",
    description =
        "Monitors a GNSS reference receiver, and bounds the position error that its measurements cause.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionLine.class,
    scope = ScopeType.INHERIT,
    usageHelpWidth = 100)
public final class Main {
  /** In the order that the help lists them. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          WatchCommand.class,
          ReplayCommand.class,
          InspectCommand.class,
          CalibrateCommand.class,
          DesignCommand.class,
          SimulateCommand.class,
          HistoryCommand.class,
          ExplainCommand.class,
          ResetCommand.class,
          ExcludeCommand.class,
          AdoptCommand.class);

  private Main() {}

  public static void main(String[] args) {
    CommandLine line = commandLine(args);
    int status;
    try {
      status = line.execute(args);
    } catch (OutOfMemoryError e) {
      status =
          refuse(
              line,
              Text.format(
                  "the input does not fit in a heap of %d MB; check that it is the right file, or give more memory with java's -Xmx option",
                  Runtime.getRuntime().maxMemory() >> 20));
    }
    System.exit(status);
  }

  /**
   * A parser for these arguments. Only the command that they name is loaded, which saves start-up
   * time.
   */
  public static CommandLine commandLine(String... args) {
    // Dates and times have converters of our own, and picocli's would load dozens of classes.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    List<Class<?>> named = COMMANDS;
    for (Class<?> type : COMMANDS) {
      if (args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0])) {
        named = List.of(type);
        break;
      }
    }
    CommandLine line = new CommandLine(new Main());
    for (Class<?> type : named) {
      line.addSubcommand(type);
    }
    return Converters.register(line)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((failure, typed) -> badUsage(failure, List.of(typed)))
        .setExecutionExceptionHandler(
            (failure, command, unused) -> {
              if (failure instanceof BadInputException) {
                return refuse(command, Text.cause(failure));
              }
              throw failure;
            });
  }

  private static int badUsage(ParameterException failure, List<String> typed) {
    CommandLine command = failure.getCommandLine();
    String message =
        withoutLogin(failure, typed)
            .replaceFirst(
                "^Unmatched arguments? (at|from) index \\d+",
                command.getParent() == null ? "Unknown command" : "Unexpected argument");
    return refuse(
        command, message + " (see '" + command.getCommandSpec().qualifiedName() + " --help')");
  }

  /** The parser quotes the arguments that it rejects, and one may be a source with a password. */
  private static String withoutLogin(ParameterException failure, List<String> typed) {
    String message = Text.cause(failure);
    if (failure instanceof UnmatchedArgumentException unmatched
        && typed.stream().anyMatch(SourceUri::isUri)) {
      // The shell splits a password at its blanks, so any stray word may be a piece of one.
      for (String word : unmatched.getUnmatched()) {
        if (!word.matches("--[a-z-]+")) {
          message = message.replace("'" + word + "'", "(not shown)");
        }
      }
    }
    for (String word : typed) {
      String value = word.replaceFirst("^--[a-z-]+=", "");
      if (SourceUri.isUri(value)) {
        message = message.replace(value, "...");
      }
    }
    return message;
  }

  private static int refuse(CommandLine command, String message) {
    command.getErr().println("sigmawatch: " + Text.printable(message));
    command.getErr().flush();
    return ExitCode.USAGE;
  }

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"sigmawatch " + Version.CURRENT};
    }
  }
}
