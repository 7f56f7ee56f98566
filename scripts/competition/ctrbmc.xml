<?xml version="1.0"?>
<!-- Expects the tasks in sv-benchmarks/ beside this file. See docs/competitions.md. -->
<benchmark tool="competition.ctrbmc" timelimit="15 min" hardtimelimit="16 min" memlimit="15 GB"
           cpuCores="4">
  <resultfiles>**/witness.*</resultfiles>
  <option name="--witness">witness.yml</option>
  <option name="--witness">witness.graphml</option>
  <option name="--memlimit">14500000000b</option>

  <rundefinition name="unreach-call">
    <propertyfile>sv-benchmarks/c/properties/unreach-call.prp</propertyfile>
  </rundefinition>
  <rundefinition name="no-overflow">
    <propertyfile>sv-benchmarks/c/properties/no-overflow.prp</propertyfile>
  </rundefinition>
  <rundefinition name="valid-memsafety">
    <propertyfile>sv-benchmarks/c/properties/valid-memsafety.prp</propertyfile>
  </rundefinition>
  <rundefinition name="valid-memcleanup">
    <propertyfile>sv-benchmarks/c/properties/valid-memcleanup.prp</propertyfile>
  </rundefinition>

  <tasks name="all">
    <include>sv-benchmarks/c/*/*.yml</include>
  </tasks>

  <columns>
    <column title="technique">technique</column>
    <column title="k">k</column>
  </columns>
</benchmark>
