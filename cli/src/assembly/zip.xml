<?xml version="1.0" encoding="UTF-8"?>
<!-- target/xsdtable.zip: the folder of folder.xml, to take elsewhere. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>zip</id>
  <formats>
    <format>zip</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/xsdtable</directory>
      <outputDirectory/>
      <excludes>
        <exclude>bin/xsdtable</exclude>
      </excludes>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.build.directory}/xsdtable/bin/xsdtable</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
</assembly>
