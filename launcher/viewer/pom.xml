<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>patina-viewer</artifactId>
  <description>A local page to look at a scan and to try settings on it</description>
  <dependencies>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-launcher</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
