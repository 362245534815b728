package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Applies {@code exclude}, {@code type} and {@code rename}. Shapes are shared, so those on the
 * setting's path are copied, and the same type stays as it is elsewhere.
 */
final class ShapeEditor {
  /** Gives a column's replacement, or none to leave it out. */
  private interface Edit {
    Optional<Column> apply(Column column) throws BadSetting;
  }

  private static final Set<ColumnType> NUMBERS =
      Set.of(ColumnType.INT64, ColumnType.NUMERIC, ColumnType.BIGNUMERIC, ColumnType.FLOAT64);

  private final ShapeGraph graph;

  ShapeEditor(ShapeGraph graph) {
    this.graph = graph;
  }

  Shape exclude(Shape row, String rowName, Location location, String path) throws BadSetting {
    Shape edited =
        edit(
            row,
            rowName,
            location,
            steps(row, path),
            column -> {
              if (column.xmlPath().isEmpty() || !column.contextPath().isEmpty()) {
                throw new BadSetting(
                    location, "only elements, attributes and text can be left out.");
              }
              return Optional.empty();
            });
    if (edited.columns().isEmpty()) {
      throw new BadSetting(location, "it leaves the table without a column.");
    }
    return edited;
  }

  Shape retype(Shape row, String rowName, Location location, String setting) throws BadSetting {
    int equals = setting.lastIndexOf('=');
    if (equals < 0) {
      throw new BadSetting(location, "write PATH=TYPE, such as " + setting + "=STRING.");
    }
    String name = setting.substring(equals + 1).strip();
    List<String> real = Arrays.stream(ColumnType.values()).map(ColumnType::name).toList();
    ColumnType type =
        ColumnType.named(name)
            .orElseThrow(() -> BadSetting.noSuch(location, "BigQuery", "type " + name, name, real));
    List<String> steps = steps(row, setting.substring(0, equals));
    return edit(row, rowName, location, steps, column -> Optional.of(retyped(column, type)));
  }

  /** Applies {@code PATH=NAME}. */
  Shape rename(Shape row, String rowName, Location location, String setting) throws BadSetting {
    int equals = setting.lastIndexOf('=');
    if (equals < 0) {
      throw new BadSetting(location, "write PATH=NAME, such as " + setting + "=my_name.");
    }
    String name = setting.substring(equals + 1).strip();
    String path = setting.substring(0, equals);
    List<ColumnPath> found = ColumnPath.find(row, rowName, location, path);
    // Of the columns that derived types or versions give one name, the first has the plain path.
    ColumnPath target = found.get(0);
    List<Column> siblings = new ArrayList<>(target.parentIn(row).columns());
    siblings.remove(target.last());
    ColumnNames.requireFree(name, siblings, location);
    return replaced(
        row, target.columns(), target.last().toBuilder().name(name).named(true).build());
  }

  private Shape replaced(Shape shape, List<Column> way, Column replacement) {
    Column first = way.get(0);
    Column edited = replacement;
    if (way.size() > 1) {
      Shape below = Objects.requireNonNull(first.content().members());
      Shape members = replaced(below, way.subList(1, way.size()), replacement);
      edited = first.toBuilder().content(first.content().withMembers(members)).build();
    }
    List<Column> columns = new ArrayList<>(shape.columns());
    columns.set(columns.indexOf(first), edited);
    return graph.edited(shape, columns, shape.excluded());
  }

  /** Splits a path. A context's own path, from the root, is one step. */
  static List<String> steps(Shape row, String path) {
    List<String> steps = XmlPath.steps(path);
    for (Column column : row.columns()) {
      List<String> context = XmlPath.steps(column.xmlPath());
      if (!column.contextPath().isEmpty() && Collections.indexOfSubList(steps, context) == 0) {
        return Stream.concat(Stream.of(column.xmlPath()), steps.stream().skip(context.size()))
            .toList();
      }
    }
    return steps.isEmpty() ? List.of("") : steps;
  }

  private Shape edit(Shape shape, String element, Location at, List<String> steps, Edit edit)
      throws BadSetting {
    List<Column> targets = find(shape, element, at, steps.get(0));
    List<String> rest = steps.subList(1, steps.size());
    List<Column> columns = new ArrayList<>();
    Set<Shape.Excluded> excluded = new LinkedHashSet<>(shape.excluded());
    for (Column column : shape.columns()) {
      Optional<Column> edited;
      if (!targets.contains(column)) {
        edited = Optional.of(column);
      } else {
        edited = rest.isEmpty() ? edit.apply(column) : editBelow(column, rest, edit);
      }
      edited.ifPresentOrElse(
          columns::add, () -> excluded.add(new Shape.Excluded(column.source(), column.xmlName())));
    }

    return graph.edited(shape, columns, List.copyOf(excluded));
  }

  private Optional<Column> editBelow(Column column, List<String> steps, Edit edit)
      throws BadSetting {
    Shape shape;
    if (column.content() instanceof Content.Nested nested) {
      shape = nested.shape();
    } else if (column.content() instanceof Content.Json json) {
      shape = json.shape();
    } else {
      throw BadSetting.noSuch(
          column.location(), column.xmlPath(), steps.get(0), steps.get(0), List.of());
    }
    Shape edited = edit(shape, column.xmlPath(), column.location(), steps, edit);
    if (edited.columns().isEmpty()) {
      return Optional.empty(); // BigQuery has no empty RECORD.
    }
    Content content =
        column.content() instanceof Content.Json json
            ? new Content.Json(edited, json.reason())
            : new Content.Nested(edited);
    return Optional.of(column.toBuilder().content(content).build());
  }

  /** Returns the columns that a step names by their XML, or failing that by their name. */
  static List<Column> find(Shape shape, String element, Location at, String step)
      throws BadSetting {
    List<Predicate<Column>> ways =
        List.of(
            column -> !step.isEmpty() && column.xmlPath().replaceFirst("\\[.*]$", "").equals(step),
            column -> !step.isEmpty() && column.xmlPath().equals(step),
            column -> column.name().equals(step));
    for (Predicate<Column> way : ways) {
      List<Column> found = shape.columns().stream().filter(way).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    List<String> real =
        shape.columns().stream().map(Column::xmlPath).filter(path -> !path.isEmpty()).toList();
    throw BadSetting.noSuch(at, element, step, step, real);
  }

  private Column retyped(Column column, ColumnType type) throws BadSetting {
    if (column.type() == type && type != ColumnType.STRING) {
      return column;
    }
    if (column.content() instanceof Content.Value value && !column.xmlPath().isEmpty()) {
      ValueType from = value.type();
      if (canRead(from.column(), type)) {
        ValueType to =
            ValueType.of(type).toBuilder()
                .list(from.list())
                .xsdType(from.xsdType())
                .enumeration(isNumber(from.column(), type) ? from.enumeration() : List.of())
                .build();
        return column.toBuilder().content(new Content.Value(to)).build();
      }
    } else if (column.content() instanceof Content.Nested nested) {
      if (type == ColumnType.JSON) {
        return column.toBuilder()
            .content(new Content.Json(nested.shape(), Content.Json.Reason.SETTING))
            .build();
      }
      if (nested.shape().columns().stream().anyMatch(child -> child.source() == Source.TEXT)) {
        return editBelow(column, List.of(XmlPath.TEXT), text -> Optional.of(retyped(text, type)))
            .orElseThrow();
      }
    } else if (column.type() == type) {
      return column;
    }
    throw new BadSetting(
        column.location(), column.name() + " is " + column.type() + " and cannot be " + type + ".");
  }

  private static boolean isNumber(ColumnType from, ColumnType to) {
    return NUMBERS.contains(from) && NUMBERS.contains(to);
  }

  static boolean canRead(ColumnType from, ColumnType to) {
    return to != ColumnType.RECORD
        && to != ColumnType.RANGE
        && (from == ColumnType.STRING
            || to == ColumnType.STRING
            || isNumber(from, to)
            || (from == ColumnType.TIMESTAMP && to == ColumnType.DATETIME));
  }
}
