<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.fragmc</groupId>
    <artifactId>fragmc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fragmc-report</artifactId>
  <description>A result as one interactive page</description>

  <dependencies>
    <dependency>
      <groupId>dev.fragmc</groupId>
      <artifactId>fragmc-analysis</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.fragmc</groupId>
      <artifactId>fragmc-checker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.fragmc</groupId>
      <artifactId>fragmc-pictures</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
