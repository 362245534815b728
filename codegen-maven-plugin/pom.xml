<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.xsdtable</groupId>
    <artifactId>xsdtable-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>xsdtable-maven-plugin</artifactId>
  <description>Generates JAXB classes, BigQuery schemas, row converters and a loader from an XSD.</description>

  <dependencies>
    <dependency>
      <groupId>dev.xsdtable</groupId>
      <artifactId>xsdtable-schema</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.xsdtable</groupId>
      <artifactId>xsdtable-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>org.glassfish.jaxb</groupId>
      <artifactId>jaxb-xjc</artifactId>
    </dependency>
    <dependency>
      <groupId>com.palantir.javapoet</groupId>
      <artifactId>javapoet</artifactId>
    </dependency>
  </dependencies>
</project>
