package dev.xsdtable.runtime.internal.read.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.UndecodableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Finds the texts of one member in JSON: objects that follow each other, or arrays of them. */
public final class JsonTexts {
  private final String file;
  private final String member;
  private final int maxChars;
  private final JsonFactory factory;
  private final Set<String> firstNames = new LinkedHashSet<>();
  private boolean found;

  /** Takes the most characters that one string may have. */
  public JsonTexts(String file, String member, int maxChars) {
    this.file = file;
    this.member = member;
    this.maxChars = maxChars;
    this.factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .streamReadConstraints(
                StreamReadConstraints.builder().maxStringLength(maxChars).build())
            .build();
  }

  /**
   * Passes each object's text to the handler; it is empty where the member is null or missing.
   *
   * @throws FileFailedException if the file is not JSON, or none of its objects has the member
   */
  public void forEach(InputStream utf8, EmbeddedText.Handler handler) throws IOException {
    try (JsonParser json = factory.createParser(new InputStreamReader(utf8, UTF_8))) {
      try {
        for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
          if (token == JsonToken.START_OBJECT) {
            handler.text(textOf(json));
          } else if (token.isScalarValue()) {
            throw failure(
                json, "this is not a JSON object, so it has no member \"" + member + "\"");
          }
        }
      } catch (StreamConstraintsException e) {
        throw failure(
            json,
            "a JSON value nests too deeply, or is past the limit of " + (maxChars >> 20) + " MiB");
      } catch (JsonProcessingException e) {
        throw failure(
            json, "this is not valid JSON, or it is cut off, or an object has a member twice");
      } catch (UndecodableException e) {
        throw failure(json, String.valueOf(e.getMessage()));
      }
    }
    if (!found && !firstNames.isEmpty()) {
      throw new FileFailedException(
          LoadRule.MALFORMED_FILE.problem(
              file,
              "no object has \""
                  + member
                  + "\"; give --xml-in one of "
                  + BadValueException.quote(String.join(", ", firstNames))));
    }
  }

  private EmbeddedText textOf(JsonParser json) throws IOException {
    Map<String, String> fields = new LinkedHashMap<>();
    String xml = "";
    long line = json.currentTokenLocation().getLineNr();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (name.equals(member)) {
        found = true;
        line = json.currentTokenLocation().getLineNr();
        if (value != JsonToken.VALUE_STRING && value != JsonToken.VALUE_NULL) {
          throw failure(json, "\"" + member + "\" is not a string, so it holds no XML");
        }
        xml = value == JsonToken.VALUE_NULL ? "" : valueOf(json);
      } else if (value != JsonToken.VALUE_NULL) {
        fields.put(name, valueOf(json));
      }
    }
    if (firstNames.isEmpty()) {
      firstNames.addAll(fields.keySet());
    }
    return EmbeddedText.of(xml, Position.within(line), fields);
  }

  /** Returns a string's or a number's own text, and an object or an array as JSON. */
  private String valueOf(JsonParser json) throws IOException {
    String text = json.currentToken().isScalarValue() ? json.getText() : structure(json);
    if (!UTF_8.newEncoder().canEncode(text)) {
      throw failure(json, "a JSON string holds half of a character, such as \\uD83D alone");
    }
    return text;
  }

  private String structure(JsonParser json) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = factory.createGenerator(text)) {
      for (int open = 0; ; json.nextToken()) {
        JsonToken token = json.currentToken();
        if (token.isNumeric()) {
          out.writeNumber(json.getText()); // Every digit stays.
        } else {
          out.copyCurrentEvent(json);
        }
        open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (text.getBuffer().length() > maxChars) {
          throw new StreamConstraintsException("too long");
        } else if (open == 0) {
          break;
        }
      }
    }
    return text.toString();
  }

  private FileFailedException failure(JsonParser at, String message) {
    return new FileFailedException(
        LoadRule.MALFORMED_FILE.problem(file, at.currentLocation().getLineNr(), 0, "", message));
  }
}
