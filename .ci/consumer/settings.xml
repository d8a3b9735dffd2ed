<?xml version="1.0" encoding="UTF-8"?>
<!-- Fills an empty repository from the usual one, which it only reads, and downloads the rest. -->
<settings xmlns="http://maven.apache.org/SETTINGS/1.0.0">
  <profiles>
    <profile>
      <id>cache</id>
      <repositories>
        <repository>
          <id>cache</id>
          <url>file://${user.home}/.m2/repository</url>
          <releases>
            <checksumPolicy>ignore</checksumPolicy>
          </releases>
          <snapshots>
            <enabled>false</enabled>
          </snapshots>
        </repository>
      </repositories>
      <pluginRepositories>
        <pluginRepository>
          <id>cache</id>
          <url>file://${user.home}/.m2/repository</url>
          <releases>
            <checksumPolicy>ignore</checksumPolicy>
          </releases>
          <snapshots>
            <enabled>false</enabled>
          </snapshots>
        </pluginRepository>
      </pluginRepositories>
    </profile>
  </profiles>
  <activeProfiles>
    <activeProfile>cache</activeProfile>
  </activeProfiles>
</settings>
