<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- This project has no parent: copy the folder and make it yours. -->
  <groupId>com.acme</groupId>
  <artifactId>example-orders</artifactId>
  <version>1.0-SNAPSHOT</version>

  <properties>
    <xsdtable.version>0.1.0-SNAPSHOT</xsdtable.version>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.xsdtable</groupId>
      <artifactId>xsdtable-runtime</artifactId>
      <version>${xsdtable.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.xsdtable</groupId>
      <artifactId>xsdtable-testing</artifactId>
      <version>${xsdtable.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>dev.xsdtable</groupId>
        <artifactId>xsdtable-maven-plugin</artifactId>
        <version>${xsdtable.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>generate</goal>
              <goal>check</goal>
              <goal>package</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <xsd>src/main/xsd/orders.xsd</xsd>
          <packageName>com.acme.orders</packageName>
          <tables>
            <table>
              <name>customers</name>
              <row>Root/Customers/Customer</row>
            </table>
            <table>
              <name>orders</name>
              <row>Root/Orders/Order</row>
              <clusterBy>CustomerID</clusterBy>
            </table>
          </tables>
          <samples>
            <sample>data/orders.xml</sample>
          </samples>
        </configuration>
      </plugin>
      <!-- The version that Maven 3.8 would choose does not find JUnit 5 tests. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
    </plugins>
  </build>
</project>
