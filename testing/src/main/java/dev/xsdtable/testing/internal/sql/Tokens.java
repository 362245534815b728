package dev.xsdtable.testing.internal.sql;

import dev.xsdtable.testing.internal.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tokens of a statement, and a cursor over them. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*(?:(?<WORD>[A-Za-z_]\\w*)|(?<NAME>`(?:[^`\\\\\\n]|\\\\.)++`)"
              + "|(?<TEXT>'(?:[^'\\\\\\n]|\\\\.)*+')|(?<NUMBER>\\d{1,18})(?![\\w.])"
              + "|@(?<PARAMETER>\\w+)|(?<SIGN>\\|\\||[<>!]=|[<>=(),.*\\[\\]]))");

  /** Those of GoogleSQL's reserved words that could be taken for a name here. */
  private static final Set<String> RESERVED =
      Set.of(
          ("ALL AND ARRAY AS BETWEEN BY CASE CAST CROSS DEFAULT DISTINCT END EXCEPT EXISTS FALSE FROM FULL GROUP HAVING IF IN INNER"
                  + " INTERSECT INTERVAL INTO IS JOIN LEFT LIKE LIMIT MERGE NEW NOT NULL ON OR ORDER OVER QUALIFY RIGHT ROWS SELECT SET STRUCT THEN"
                  + " TRUE UNION UNNEST USING WHEN WHERE WINDOW WITH")
              .split(" ", -1));

  enum Kind {
    WORD,
    NAME,
    TEXT,
    NUMBER,
    PARAMETER,
    SIGN
  }

  private record Token(Kind kind, String text) {}

  private final List<Token> tokens = new ArrayList<>();
  private int at;

  Tokens(String sql) {
    String text = sql.strip();
    Matcher match = TOKEN.matcher(text);
    for (int from = 0; from < text.length(); from = match.end()) {
      if (!match.region(from, text.length()).lookingAt()) {
        throw Refusal.notModelled(
            "SQL like " + text.substring(from, Math.min(text.length(), from + 30)).strip());
      }
      Kind kind =
          Stream.of(Kind.values())
              .filter(each -> match.group(each.name()) != null)
              .findFirst()
              .orElseThrow();
      String token = match.group(kind.name());
      tokens.add(new Token(kind, kind == Kind.NAME || kind == Kind.TEXT ? unquote(token) : token));
    }
  }

  private static String unquote(String quoted) {
    StringBuilder text = new StringBuilder();
    for (int i = 1; i < quoted.length() - 1; i++) {
      char c = quoted.charAt(i);
      int escape = c == '\\' ? "\\`'\"nrt".indexOf(quoted.charAt(++i)) : 0;
      if (escape < 0) {
        throw Refusal.notModelled("the escape \\" + quoted.charAt(i));
      }
      text.append(c == '\\' ? "\\`'\"\n\r\t".charAt(escape) : c);
    }
    return text.toString();
  }

  /** Returns whether these keywords or signs come next. */
  boolean sees(String... words) {
    for (int i = 0; i < words.length; i++) {
      Token token = at + i < tokens.size() ? tokens.get(at + i) : null;
      if (token == null
          || (token.kind != Kind.WORD && token.kind != Kind.SIGN)
          || !token.text.equalsIgnoreCase(words[i])) {
        return false;
      }
    }
    return true;
  }

  /** Passes over these keywords or signs, if they come next. */
  boolean skip(String... words) {
    boolean seen = sees(words);
    at += seen ? words.length : 0;
    return seen;
  }

  void expect(String... words) {
    if (!skip(words)) {
      throw unexpected();
    }
  }

  /** Takes the next token, if it is of this kind. */
  @Nullable String take(Kind kind) {
    return at < tokens.size() && tokens.get(at).kind == kind ? tokens.get(at++).text : null;
  }

  String require(Kind kind) {
    String text = take(kind);
    if (text == null) {
      throw unexpected();
    }
    return text;
  }

  boolean seesName() {
    Token token = at < tokens.size() ? tokens.get(at) : null;
    return token != null
        && (token.kind == Kind.NAME
            || (token.kind == Kind.WORD
                && !RESERVED.contains(token.text.toUpperCase(Locale.ROOT))));
  }

  String name() {
    if (!seesName()) {
      throw unexpected();
    }
    return tokens.get(at++).text;
  }

  void expectEnd() {
    if (at < tokens.size()) {
      throw unexpected();
    }
  }

  Refusal unexpected() {
    return Refusal.notModelled(
        at == tokens.size()
            ? "SQL that ends like this"
            : "SQL like "
                + tokens.stream()
                    .skip(at)
                    .limit(6)
                    .map(Token::text)
                    .collect(Collectors.joining(" ")));
  }
}
