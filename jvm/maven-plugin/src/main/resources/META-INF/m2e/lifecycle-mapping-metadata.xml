<?xml version="1.0" encoding="UTF-8"?>
<!-- Eclipse builds its own class path and compiles on each save, so no goal runs in its builds. -->
<lifecycleMappingMetadata>
  <pluginExecutions>
    <pluginExecution>
      <pluginExecutionFilter>
        <goals>
          <goal>agent</goal>
          <goal>apply</goal>
          <goal>check</goal>
          <goal>classes</goal>
          <goal>dependencies</goal>
        </goals>
      </pluginExecutionFilter>
      <action>
        <ignore/>
      </action>
    </pluginExecution>
  </pluginExecutions>
</lifecycleMappingMetadata>
