package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TypeParameters;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * One column, and the XML that fills it.
 *
 * @param name the column's name
 * @param source the kind of XML node that fills it
 * @param content what is made of that node
 * @param mode the column's mode
 * @param xmlName the name of the element or attribute, for the sources that have one
 * @param xmlPath the way from the parent's element to the node, as users and baselines see it:
 *     {@code Freight}, {@code @id}, {@code text()}; for context, the whole path from {@code /}. It
 *     holds a namespace or type only where siblings would otherwise share it, and is empty for
 *     columns that the loader makes up.
 * @param required whether a record without a value here is rejected. True for every REQUIRED
 *     column, and may stay true where a baseline keeps the column NULLABLE. It applies only within
 *     {@code onlyInTypes}.
 * @param nillable whether the XSD allows {@code xsi:nil}
 * @param defaultValue the default or fixed value: for an empty element, or an absent attribute. For
 *     a column that no XML fills, it is the existing table's default, as SQL.
 * @param onlyInTypes the parent's types ({@link Shape#types}) that have this node; empty for all
 * @param wildcard the names that an {@code _any} or {@code _any_attributes} column takes
 * @param contextPath for context, the elements from the root to the one that is copied or holds the
 *     attribute
 * @param description the column's description
 * @param location where the XSD declares the node
 * @param named whether the user chose the name, which a baseline then does not override
 * @param pruned whether the table lacks the column. It is read and checked like any other, and then
 *     moved into {@code _rest}.
 * @param origins the columns that {@code mergeVersions} made this one of, by their version's
 *     namespace. They serve only to make the table's {@link Version}s, and are not stored.
 */
public record Column(
    String name,
    Source source,
    Content content,
    Mode mode,
    @Nullable QName xmlName,
    String xmlPath,
    boolean required,
    boolean nillable,
    @Nullable String defaultValue,
    List<QName> onlyInTypes,
    Wildcard wildcard,
    List<QName> contextPath,
    String description,
    Location location,
    boolean named,
    boolean pruned,
    Map<String, Column> origins) {

  public ColumnType type() {
    return content.columnType();
  }

  /** Returns the column as BigQuery sees it. */
  public Field toField() {
    List<Field> fields =
        content instanceof Content.Nested nested ? nested.shape().toFields() : List.of();
    TypeParameters parameters =
        content instanceof Content.Value value ? value.type().parameters() : TypeParameters.NONE;
    return new Field(name, type(), mode, description, fields, parameters);
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder(String name, Source source, Content content) {
    return new Builder(name, source, content);
  }

  /** Returns a builder that holds these values. */
  public Builder toBuilder() {
    return builder(name, source, content)
        .mode(mode)
        .xmlName(xmlName)
        .xmlPath(xmlPath)
        .required(required)
        .nillable(nillable)
        .defaultValue(defaultValue)
        .onlyInTypes(onlyInTypes)
        .wildcard(wildcard)
        .contextPath(contextPath)
        .description(description)
        .location(location)
        .named(named)
        .pruned(pruned)
        .origins(origins);
  }

  /** Builds {@link Column}. */
  public static final class Builder {
    private String name;
    private Source source;
    private Content content;
    private Mode mode = Mode.NULLABLE;
    private @Nullable QName xmlName;
    private String xmlPath = "";
    private boolean required;
    private boolean nillable;
    private @Nullable String defaultValue;
    private List<QName> onlyInTypes = List.of();
    private Wildcard wildcard = Wildcard.ANY;
    private List<QName> contextPath = List.of();
    private String description = "";
    private Location location = Location.NONE;
    private boolean named;
    private boolean pruned;
    private Map<String, Column> origins = Map.of();

    private Builder(String name, Source source, Content content) {
      this.name = name;
      this.source = source;
      this.content = content;
    }

    public Builder name(String name) {
      this.name = name;
      return this;
    }

    public Builder source(Source source) {
      this.source = source;
      return this;
    }

    public Builder content(Content content) {
      this.content = content;
      return this;
    }

    public Builder mode(Mode mode) {
      this.mode = mode;
      return this;
    }

    public Builder xmlName(@Nullable QName xmlName) {
      this.xmlName = xmlName;
      return this;
    }

    public Builder xmlPath(String xmlPath) {
      this.xmlPath = xmlPath;
      return this;
    }

    public Builder required(boolean required) {
      this.required = required;
      return this;
    }

    public Builder nillable(boolean nillable) {
      this.nillable = nillable;
      return this;
    }

    public Builder defaultValue(@Nullable String defaultValue) {
      this.defaultValue = defaultValue;
      return this;
    }

    public Builder onlyInTypes(List<QName> onlyInTypes) {
      this.onlyInTypes = List.copyOf(onlyInTypes);
      return this;
    }

    public Builder wildcard(Wildcard wildcard) {
      this.wildcard = wildcard;
      return this;
    }

    public Builder contextPath(List<QName> contextPath) {
      this.contextPath = List.copyOf(contextPath);
      return this;
    }

    public Builder description(String description) {
      this.description = description;
      return this;
    }

    public Builder location(Location location) {
      this.location = location;
      return this;
    }

    public Builder named(boolean named) {
      this.named = named;
      return this;
    }

    public Builder pruned(boolean pruned) {
      this.pruned = pruned;
      return this;
    }

    public Builder origins(Map<String, Column> origins) {
      this.origins = origins;
      return this;
    }

    public Column build() {
      return new Column(
          name,
          source,
          content,
          mode,
          xmlName,
          xmlPath,
          required,
          nillable,
          defaultValue,
          onlyInTypes,
          wildcard,
          contextPath,
          description,
          location,
          named,
          pruned,
          origins);
    }
  }
}
