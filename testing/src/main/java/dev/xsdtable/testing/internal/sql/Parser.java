package dev.xsdtable.testing.internal.sql;

import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.sql.Syntax.Expression;
import dev.xsdtable.testing.internal.sql.Syntax.Op;
import dev.xsdtable.testing.internal.sql.Syntax.Query;
import dev.xsdtable.testing.internal.sql.Tokens.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/** Reads one statement, and refuses all that {@link Syntax} has no place for. */
final class Parser {
  private static final Expression TRUE = Expression.of(Op.LITERAL, true);

  private final Tokens in;
  private final Set<String> tables;

  private Parser(String sql, Set<String> tables) {
    this.in = new Tokens(sql);
    this.tables = tables;
  }

  /** Returns the statement, and adds the tables that it names to a set. */
  static Syntax.Statement parse(String sql, Set<String> tables) {
    Parser parser = new Parser(sql, tables);
    Syntax.Statement statement = parser.statement();
    parser.in.expectEnd();
    return statement;
  }

  private Syntax.Statement statement() {
    if (in.skip("INSERT")) {
      in.skip("INTO");
      return new Syntax.Insert(table(), inParentheses(in::name), query());
    }
    if (in.skip("UPDATE")) {
      String table = table();
      String alias = alias();
      in.expect("SET");
      String column = in.name();
      in.expect("=");
      Expression value = expression();
      in.expect("WHERE");
      return new Syntax.Update(table, alias, column, value, expression());
    }
    return in.skip("MERGE") ? merge() : query();
  }

  private Syntax.Merge merge() {
    in.skip("INTO");
    String table = table();
    String alias = alias();
    in.expect("USING");
    Query source = source();
    in.expect("ON");
    Expression on = expression();
    in.expect("WHEN", "MATCHED", "THEN", "DELETE");
    if (!in.skip("WHEN", "NOT", "MATCHED")) {
      return new Syntax.Merge(table, alias, source, on, TRUE, List.of(), List.of());
    }
    Expression when = in.skip("AND") ? expression() : TRUE;
    in.expect("THEN", "INSERT");
    List<String> columns = inParentheses(in::name);
    in.expect("VALUES");
    return new Syntax.Merge(
        table, alias, source, on, when, columns, inParentheses(this::expression));
  }

  private Query query() {
    Query query = select();
    boolean distinct = in.sees("UNION", "DISTINCT");
    while (in.skip("UNION", distinct ? "DISTINCT" : "ALL")) {
      Syntax.Select second = select();
      if (second.limit() < Long.MAX_VALUE) {
        throw Refusal.notModelled("LIMIT after UNION");
      }
      query = new Syntax.Union(query, second, distinct);
    }
    return query;
  }

  private Syntax.Select select() {
    in.expect("SELECT");
    boolean distinct = in.skip("DISTINCT");
    List<Syntax.Item> items =
        in.skip("*") ? List.of() : list(() -> new Syntax.Item(expression(), alias()));
    in.expect("FROM");
    Query from = source();
    while (in.sees("JOIN") || in.sees("LEFT", "JOIN")) {
      boolean outer = in.skip("LEFT");
      in.expect("JOIN");
      Query right = source();
      in.expect("ON");
      from = new Syntax.Join(from, right, outer, expression());
    }
    return new Syntax.Select(
        distinct,
        items,
        from,
        in.skip("WHERE") ? expression() : TRUE,
        in.skip("GROUP", "BY") ? list(this::expression) : List.of(),
        in.skip("LIMIT") ? Long.parseLong(in.require(Kind.NUMBER)) : Long.MAX_VALUE);
  }

  private Query source() {
    return new Syntax.Aliased(in.seesName() ? new Syntax.Table(table()) : subquery(), alias());
  }

  private Query subquery() {
    boolean unnest = in.skip("UNNEST");
    in.expect("(");
    Query query = unnest ? new Syntax.Unnest(in.require(Kind.PARAMETER)) : query();
    in.expect(")");
    return query;
  }

  private String table() {
    StringBuilder name = new StringBuilder(in.name());
    while (in.skip(".")) {
      name.append('.').append(in.name());
    }
    tables.add(name.toString());
    return name.toString();
  }

  private String alias() {
    return in.skip("AS") || in.seesName() ? in.name() : "";
  }

  private Expression expression() {
    return chain("OR", Op.OR, () -> chain("AND", Op.AND, this::negation));
  }

  private Expression chain(String sign, Op op, Supplier<Expression> operand) {
    Expression left = operand.get();
    while (in.skip(sign)) {
      left = Expression.of(op, null, left, operand.get());
    }
    return left;
  }

  private Expression negation() {
    return in.skip("NOT") ? not(true, negation()) : comparison();
  }

  private static Expression not(boolean negated, Expression operand) {
    return negated ? Expression.of(Op.NOT, null, operand) : operand;
  }

  private Expression comparison() {
    Expression left = chain("||", Op.CONCAT, this::element);
    for (String sign : List.of("=", "!=", "<", "<=", ">", ">=")) {
      if (in.skip(sign)) {
        return Expression.of(Op.COMPARE, sign, left, chain("||", Op.CONCAT, this::element));
      }
    }
    if (in.skip("IS")) {
      boolean negated = in.skip("NOT");
      in.expect("NULL");
      return not(negated, Expression.of(Op.IS_NULL, null, left));
    }
    boolean negated = in.skip("NOT", "IN");
    return negated || in.skip("IN") ? not(negated, Expression.of(Op.IN, subquery(), left)) : left;
  }

  private Expression element() {
    Expression value = primary();
    if (in.skip("[", "OFFSET", "(")) {
      value = Expression.of(Op.OFFSET, Long.valueOf(in.require(Kind.NUMBER)), value);
      in.expect(")", "]");
    }
    return value;
  }

  private Expression primary() {
    for (Kind kind : List.of(Kind.TEXT, Kind.NUMBER, Kind.PARAMETER)) {
      String text = in.take(kind);
      if (text != null) {
        return Expression.of(
            kind == Kind.PARAMETER ? Op.PARAMETER : Op.LITERAL,
            kind == Kind.NUMBER ? Long.valueOf(text) : text);
      }
    }
    if (in.skip("NULL")) {
      return Expression.of(Op.LITERAL, null);
    }
    boolean truth = in.skip("TRUE");
    if (truth || in.skip("FALSE")) {
      return Expression.of(Op.LITERAL, truth);
    }
    if (in.skip("CAST", "(")) {
      Expression value = expression();
      in.expect("AS", "STRING", ")");
      return Expression.of(Op.CAST_TO_STRING, null, value);
    }
    if (in.skip("(")) {
      Expression value = expression();
      in.expect(")");
      return value;
    }
    String name = in.name();
    if (in.sees("(")) {
      return new Expression(
          Op.CALL, name.toUpperCase(Locale.ROOT), inParentheses(this::expression));
    }
    return Expression.of(
        Op.COLUMN, in.skip(".") ? new Syntax.Name(name, in.name()) : new Syntax.Name("", name));
  }

  private <T> List<T> inParentheses(Supplier<T> item) {
    in.expect("(");
    List<T> items = list(item);
    in.expect(")");
    return items;
  }

  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (in.skip(","));
    return items;
  }
}
