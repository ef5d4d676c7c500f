package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.notation.Numbers;
import dev.sigmawatch.notation.Positions;
import dev.sigmawatch.notation.Times;
import dev.sigmawatch.notation.Unicode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options, the same way in every command. */
final class Converters {
  private Converters() {}

  /** Registers the default converter of each option type. Call it after adding the subcommands. */
  static CommandLine register(CommandLine line) {
    ITypeConverter<Double> number = text -> parse(Numbers::parse, text);
    return line.registerConverter(Double.class, number)
        .registerConverter(double.class, number)
        .registerConverter(String.class, Converters::requireDecoded)
        .registerConverter(Path.class, text -> parse(FileName::parse, text))
        .registerConverter(Ecef.class, text -> parse(Positions::parse, text))
        .registerConverter(LocalDate.class, text -> parse(Times::parseDate, text))
        .registerConverter(GpsTime.class, text -> parse(Times::parse, text));
  }

  /** Refuses an argument with characters that the JVM could not decode in the locale's encoding. */
  private static String requireDecoded(String text) {
    if (text.indexOf(Unicode.UNDECODED) >= 0) {
      throw new TypeConversionException(
          "this locale cannot spell the text; set LC_ALL=C.UTF-8, or keep to ASCII");
    }
    return text;
  }

  /** Passes a parser's error to picocli, which adds the option's name. */
  static <T> T parse(Function<String, T> parser, String text) {
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw new TypeConversionException(Text.cause(e));
    }
  }

  /** A duration such as 600, 90m or 7d, in seconds. */
  static final class Seconds implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return parse(Durations::parseSeconds, text);
    }
  }
}
