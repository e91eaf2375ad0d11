package org.landloom.storage;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.deser.std.FromStringDeserializer;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;

/** Records to and from JSON, with snake_case keys. Null components are left out. */
public final class Json {
  /** The mapper behind every JSON file that landloom writes. */
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .registerModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addSerializer(LocalDate.class, ToStringSerializer.instance)
                  .addDeserializer(LocalDate.class, fromText(LocalDate.class, LocalDate::parse))
                  .addDeserializer(Instant.class, fromText(Instant.class, Instant::parse)))
          .setSerializationInclusion(JsonInclude.Include.NON_NULL)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  private static <T> FromStringDeserializer<T> fromText(Class<T> type, Function<String, T> parser) {
    return new FromStringDeserializer<>(type) {
      @Override
      protected T _deserialize(String text, DeserializationContext context) {
        return parser.apply(text);
      }
    };
  }

  /** Writes a value on one line. */
  public static String line(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a value indented, with a final line end. */
  public static String document(Object value) {
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    try {
      return MAPPER.writer(printer).writeValueAsString(value) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Parses the text of the file {@code name}. */
  public static <T> T parse(String name, String text, Class<T> type) {
    try {
      T value = MAPPER.readValue(text, type);
      if (value == null) {
        throw new BadInputException(name + " is empty.");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "%s is damaged%s: %s. Correct it, or make it anew."
              .formatted(
                  name,
                  e.getLocation() == null ? "" : " in line " + e.getLocation().getLineNr(),
                  reason(e)),
          e);
    }
  }

  /** Says why a file could not be read, without Jackson's talk of classes and options. */
  public static String reason(IOException failure) {
    if (failure instanceof JsonMappingException mapping
        && !(failure.getCause() instanceof JsonParseException)) {
      String key =
          mapping.getPath().stream()
              .flatMap(step -> Stream.ofNullable(step.getFieldName()))
              .reduce("the document", (outer, inner) -> inner);
      return failure instanceof InvalidFormatException invalid
          ? key + " cannot be '" + invalid.getValue() + "'"
          : key + " has a wrong value";
    }
    return Causes.reason(failure)
        .replaceFirst("(: enable `| \\(Feature '| \\((start marker|for \\w+ starting) at).*", "");
  }
}
