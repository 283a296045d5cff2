<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>
  <artifactId>patina-format-sgl</artifactId>
  <description>Scans of planar Fabry-Perot scanners</description>
  <dependencies>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
