<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The arrows between the layers, as docs/architecture.md draws them. -->
<import-control pkg="patina" strategyOnMismatch="allowed">
  <subpackage name="cli">
    <allow class="patina.host.Installation"/>
    <disallow pkg="patina\.(host|scan|pipeline)|ai\.djl" regex="true"/>
  </subpackage>
  <subpackage name="batch">
    <disallow pkg="patina\.(cli|experiments|pipeline|scan|host)|ai\.djl" regex="true"/>
  </subpackage>
  <subpackage name="pipeline">
    <disallow pkg="patina.embed"/>
  </subpackage>
  <!-- From a file to a setup and frames, with no operator. -->
  <subpackage name="scan">
    <allow class="patina\.engine\.(Memory|Objections|Parallel|Stop|Tensors)" regex="true"/>
    <disallow class="patina\.host\.(Run|Selection|Contexts)|patina\.spi\.(ForwardModel|Inverse|LinearOperator|OperatorSet|Solver)" regex="true"/>
    <disallow pkg="patina\.(embed|pipeline|engine)|ai\.djl" regex="true"/>
  </subpackage>
  <!-- It finds and joins components, and computes nothing itself. -->
  <subpackage name="host">
    <allow class="patina\.engine\.(Instrument|LinearMap|Operators|Scope|Stop|Tensors|Torch|WideElements)" regex="true"/>
    <disallow pkg="patina\.(embed|pipeline|scan|options|engine)|org\.apache\.commons\.math3" regex="true"/>
  </subpackage>
  <subpackage name="options">
    <disallow pkg="patina\.(embed|pipeline|scan|host)" regex="true"/>
  </subpackage>
</import-control>
