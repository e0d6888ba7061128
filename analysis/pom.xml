<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.fragmc</groupId>
    <artifactId>fragmc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fragmc-analysis</artifactId>
  <description>Questions about a result</description>

  <dependencies>
    <dependency>
      <groupId>dev.fragmc</groupId>
      <artifactId>fragmc-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
      <version>1.2</version>
      <exclusions>
        <!-- Only discrete distributions need it. Commons RNG must stay: Java loads it to verify others. -->
        <exclusion>
          <groupId>org.apache.commons</groupId>
          <artifactId>commons-numbers-combinatorics</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>dev.fragmc</groupId>
      <artifactId>fragmc-fixtures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
