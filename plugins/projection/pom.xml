<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>patina</groupId>
    <artifactId>patina-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>patina-operators-projection</artifactId>
  <description>Operators for any detector positions</description>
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
      <groupId>patina</groupId>
      <artifactId>patina-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <!-- javac always warns of an incubating module, so its one user is compiled apart, without -Werror. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes><exclude>**/VectorLoops.java</exclude></excludes>
            </configuration>
          </execution>
          <execution>
            <id>vector</id>
            <goals><goal>compile</goal></goals>
            <configuration>
              <includes><include>**/VectorLoops.java</include></includes>
              <compilerArgs combine.children="append"><arg>--add-modules=jdk.incubator.vector</arg></compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
