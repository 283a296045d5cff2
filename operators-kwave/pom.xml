<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>patina-operators-kwave</artifactId>
  <description>The k-space simulator and time reversal</description>
  <properties>
    <patina.jit>${patina.options}</patina.jit>
  </properties>
  <dependencies>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
    </dependency>
    <dependency>
      <groupId>patina</groupId>
      <artifactId>patina-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
