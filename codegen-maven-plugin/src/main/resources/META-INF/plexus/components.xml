<?xml version="1.0" encoding="UTF-8"?>
<!-- Not an annotation, since Maven 3.8 cannot scan the classes of Java 17. -->
<component-set>
  <components>
    <component>
      <role>org.codehaus.plexus.component.configurator.ComponentConfigurator</role>
      <role-hint>xsdtable</role-hint>
      <implementation>dev.xsdtable.maven.internal.StrictConfigurator</implementation>
      <instantiation-strategy>per-lookup</instantiation-strategy>
    </component>
  </components>
</component-set>
