<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The arrows between the launcher's layers, as docs/architecture.md draws them. -->
<import-control pkg="patina" strategyOnMismatch="allowed">
  <subpackage name="cli">
    <allow class="patina.host.Installation"/>
    <disallow pkg="patina\.(host|scan)|ai\.djl" regex="true"/>
  </subpackage>
  <subpackage name="batch">
    <disallow pkg="patina\.(cli|study|scan|host)|ai\.djl" regex="true"/>
  </subpackage>
  <subpackage name="study">
    <disallow pkg="patina\.(cli|batch)" regex="true"/>
  </subpackage>
  <subpackage name="embed">
    <disallow pkg="patina\.(cli|batch|study)" regex="true"/>
  </subpackage>
  <subpackage name="scan">
    <disallow pkg="patina\.(cli|batch|study|embed)" regex="true"/>
  </subpackage>
  <subpackage name="host">
    <disallow pkg="patina\.(cli|batch|study|embed|scan|options)" regex="true"/>
  </subpackage>
  <subpackage name="options">
    <disallow pkg="patina\.(cli|batch|study|embed|scan|host)" regex="true"/>
  </subpackage>
</import-control>
