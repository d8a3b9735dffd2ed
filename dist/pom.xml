<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pagelab</groupId>
    <artifactId>pagelab-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>pagelab-dist</artifactId>
  <packaging>pom</packaging>
  <description>The archive: the command, its libraries and their licences, shell completion and the manual.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <licenses.folder>${project.build.directory}/licenses</licenses.folder>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.pagelab</groupId>
      <artifactId>pagelab-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>pagelab-${project.version}</finalName>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
        <version>2.7.1</version>
        <configuration>
          <outputDirectory>${licenses.folder}</outputDirectory>
          <fileTemplate>${project.basedir}/third-party.ftl</fileTemplate>
          <excludedGroups>io\.pagelab</excludedGroups>
          <excludedScopes>test,provided</excludedScopes>
          <acceptPomPackaging>true</acceptPomPackaging>
          <force>true</force>
          <failOnMissing>true</failOnMissing>
          <failOnBlacklist>true</failOnBlacklist>
          <!-- Before adding one, read what it asks of us, and put its text into licenses/. -->
          <includedLicenses>0BSD|Apache-2.0|BSD-2-Clause|BSD-3-Clause|GPL-2.0 WITH Classpath-exception-2.0|MIT|MPL-2.0|Public Domain</includedLicenses>
          <!-- The SPDX name, then the spellings in POMs. -->
          <licenseMerges>
            <merge>Apache-2.0|Apache 2.0|Apache License, Version 2.0|The Apache License, Version 2.0|The Apache Software License, Version 2.0|The Apache Software License, version 2.0</merge>
            <merge>BSD-2-Clause|BSD 2-Clause License</merge>
            <merge>BSD-3-Clause|The BSD License</merge>
            <merge>CC0-1.0|Public Domain, per Creative Commons CC0</merge>
            <merge>GPL-2.0 WITH Classpath-exception-2.0|GNU General Public License (GPL), version 2, with the Classpath exception</merge>
            <merge>MIT|MIT License|The MIT License</merge>
            <merge>MPL-2.0|Mozilla Public License Version 2.0</merge>
          </licenseMerges>
        </configuration>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>add-third-party</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <includeScope>runtime</includeScope>
        </configuration>
        <executions>
          <execution>
            <id>notices</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <excludeGroupIds>io.pagelab</excludeGroupIds>
              <includes>**/*LICENSE*,**/NOTICE*,THIRD*PARTY*</includes>
              <useSubDirectoryPerArtifact>true</useSubDirectoryPerArtifact>
              <outputDirectory>${licenses.folder}/notices</outputDirectory>
            </configuration>
          </execution>
          <!-- The GPL and the MPL ask that whoever gets a binary can get its source. -->
          <execution>
            <id>sources</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeGroupIds>org.openjdk,org.jetbrains.lincheck</includeGroupIds>
              <classifier>sources</classifier>
              <failOnMissingClassifierArtifact>true</failOnMissingClassifierArtifact>
              <outputDirectory>${licenses.folder}/sources</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <executions>
          <execution>
            <id>completion</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>-classpath</argument>
                <classpath/>
                <argument>io.pagelab.cli.Pagelab</argument>
                <argument>completion</argument>
              </arguments>
              <outputFile>${project.build.directory}/pagelab.bash</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <configuration>
          <descriptors>
            <descriptor>archive.xml</descriptor>
          </descriptors>
          <appendAssemblyId>false</appendAssemblyId>
          <tarLongFileMode>posix</tarLongFileMode>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
