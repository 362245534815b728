package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSComplexType;
import com.sun.xml.xsom.XSType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.xsd.Components;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Joins the columns of a type with those of the types derived from it. */
final class Family {
  /** One column, and the types that have it. */
  private static final class Member {
    Column column;
    final XSType origin;
    final List<XSType> types = new ArrayList<>();
    boolean alwaysRequired = true;

    Member(Column column, XSType origin) {
      this.column = column;
      this.origin = origin;
    }
  }

  private record Node(Source source, @Nullable QName name) {}

  private final List<XSType> types = new ArrayList<>();
  private final Map<Node, List<Member>> members = new LinkedHashMap<>();

  /** Adds the columns of one type. The declared type comes first, and each after its base. */
  void add(XSType type, List<Column> columns) {
    XSType base = types.stream().filter(type::isDerivedFrom).reduce(type, (far, near) -> near);
    types.add(type);
    for (Column column : columns) {
      List<Member> rivals =
          members.computeIfAbsent(
              new Node(column.source(), column.xmlName()), node -> new ArrayList<>());
      Member member =
          rivals.stream().filter(rival -> serves(rival, column, base)).findFirst().orElse(null);
      if (member == null) {
        member = new Member(column, type);
        rivals.add(member);
      } else {
        member.column =
            member.column.toBuilder()
                .nillable(member.column.nillable() || column.nillable())
                .wildcard(
                    Objects.requireNonNull(
                        Wildcards.union(member.column.wildcard(), column.wildcard())))
                .build();
      }
      member.types.add(type);
      member.alwaysRequired &= column.required() || isAbstract(type);
    }
  }

  /** Returns whether a column can also hold this type's node, with no value changed. */
  private static boolean serves(Member member, Column column, XSType base) {
    Column shared = member.column;
    if (column.mode() == Mode.REPEATED && shared.mode() != Mode.REPEATED) {
      return false;
    }
    if (shared.content().equals(column.content())
        && (shared.mode() == Mode.REPEATED) == (column.mode() == Mode.REPEATED)
        && Objects.equals(shared.defaultValue(), column.defaultValue())) {
      return true;
    }
    // What a type inherits it can only narrow, so the base's column holds that too.
    return member.types.contains(base)
        && (shared.defaultValue() == null
            || column.defaultValue() == null
            || shared.defaultValue().equals(column.defaultValue()));
  }

  private static boolean isAbstract(XSType type) {
    return type instanceof XSComplexType complex && complex.isAbstract();
  }

  /** Returns the names that {@code xsi:type} may give, the declared one first. */
  List<QName> typeNames() {
    return types.stream().filter(XSType::isGlobal).map(Components::name).toList();
  }

  /** Returns the columns of all the types; their names may still clash. */
  List<Column> columns() {
    List<XSType> usable = types.stream().filter(type -> !isAbstract(type)).toList();
    List<Column> columns = new ArrayList<>();
    for (List<Member> rivals : members.values()) {
      for (Member member : rivals) {
        Column column = member.column;
        boolean required = column.required() && member.alwaysRequired;
        Column.Builder joined = column.toBuilder().required(required);
        if (column.mode() != Mode.REPEATED) {
          boolean always = required && member.types.containsAll(usable);
          joined.mode(always ? Mode.REQUIRED : Mode.NULLABLE);
        }
        if (member.types.size() < types.size()) {
          joined.onlyInTypes(member.types.stream().map(Components::name).toList());
        }
        if (rivals.size() > 1 && !member.origin.equals(types.get(0))) {
          joined
              .name(ColumnNames.suffixed(column.name(), "_" + member.origin.getName()))
              .xmlPath(column.xmlPath() + "[" + member.origin.getName() + "]");
        }
        columns.add(joined.build());
      }
    }
    return columns;
  }
}
