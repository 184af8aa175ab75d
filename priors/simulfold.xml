<?xml version="1.0" encoding="UTF-8"?>
<prior name="simulfold" format_version="1">
 <likelihood weight="1" rates="1" gamma_shape="1" pair_speed="1"/>
 <tree mean_edge_length="1"/>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-1"/>
 </term>
 <sampler chains="1">
 </sampler>
</prior>
