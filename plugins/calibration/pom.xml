<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>patina-calibration</artifactId>
  <description>Finds the setup in the scan itself</description>
  <dependencies>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-operators-projection</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-operators-planar</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
