<#-- MIT and the BSD licences ask for the library's copyright notice, which no POM holds. By group. -->
<#assign notices = {
  "com.github.luben": "Copyright (c) 2015, Luben Karavelov",
  "me.tongfei": "Copyright (c) 2015--2020 Tongfei Chen",
  "net.sf.jopt-simple": "Copyright (c) 2004-2016 Paul R. Holser, Jr.",
  "org.hdrhistogram": "Its notice is in notices/.",
  "org.jline": "Copyright (c) 2002-2015, the original author or authors",
  "org.ow2.asm": "Copyright (c) 2000-2011 INRIA, France Telecom",
  "org.slf4j": "Its notice is in notices/.",
  "redis.clients": "Copyright (c) 2021-2023, Redis, inc.",
  "redis.clients.authentication": "Copyright 2024, Redis Ltd. and Contributors"
}>
<#-- Code of others that a jar holds, and that neither its POM nor its own notices name. By artifact. -->
<#assign embedded = {
  "echarts": ["ZRender: BSD-3-Clause, Copyright (c) 2013, Baidu Inc."],
  "jna": ["libffi: MIT, Copyright (c) Anthony Green, Red Hat, Inc. and others"],
  "kotlin-reflect": ["Protocol Buffers: BSD-3-Clause, Copyright 2008 Google Inc."],
  "lz4-java": ["LZ4 and xxHash: BSD-2-Clause, Copyright (c) Yann Collet"],
  "zstd-jni": ["Zstandard: BSD-3-Clause, Copyright (c) Meta Platforms, Inc. and affiliates"]
}>
The ${dependencyMap?size} libraries of others in lib/, each unchanged, with the licences that their POMs declare.

The texts of the licences are in this folder. notices/ holds the licence and notice files of the jars that have any;
the text of the GPL and its exception is there, under jmh-core and jcstress-core. sources/ holds the source of every
library under the GPL or the MPL. JNA offers a choice of two licences, and is used under Apache-2.0.

<#list dependencyMap as entry>
  <#assign library = entry.getKey() licenses = entry.getValue()?join(", ")>
${library.groupId}:${library.artifactId}:${library.version}
    ${licenses}
  <#if licenses?contains("MIT") || licenses?contains("BSD-")>
    <#if !notices[library.groupId]??>
      <#stop "Add the copyright notice of ${library.groupId} to dist/third-party.ftl">
    </#if>
    ${notices[library.groupId]}
  </#if>
  <#if licenses?contains("MPL-") || licenses?starts_with("GPL-")>
    Source: sources/${library.artifactId}-${library.version}-sources.jar
  </#if>
  <#list embedded[library.artifactId]![] as part>
    Holds ${part}
  </#list>
</#list>
