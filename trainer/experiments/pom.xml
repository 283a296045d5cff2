<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>patina-experiments</artifactId>
  <description>Simulation, data sets, training and scores</description>
  <dependencies>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-launcher</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
