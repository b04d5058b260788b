<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="FileTabCharacter"/>
  <module name="NewlineAtEndOfFile"/>
  <!-- As wide as our TypeScript. -->
  <module name="LineLength"><property name="max" value="120"/></module>

  <module name="TreeWalker">
    <!-- Likely bugs. -->
    <module name="CovariantEquals"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>

    <!-- Dead or needless code. -->
    <module name="RedundantImport"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>

    <!-- What a Java reader expects. -->
    <module name="LocalVariableName"/>
    <module name="MethodName"/>
    <module name="ModifierOrder"/>
    <module name="OneStatementPerLine"/>
    <module name="ParameterName"/>
    <!-- The agent's entry class ends in a placeholder for the fingerprint of its plan. -->
    <module name="TypeName"><property name="format" value="^[A-Z][a-zA-Z0-9]*(_0+)?$"/></module>
    <module name="UpperEll"/>
  </module>
</module>
