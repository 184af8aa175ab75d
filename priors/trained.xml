<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="1">
 <likelihood weight="0.35" rates="4" gamma_shape="1" pair_speed="1"/>
 <tree mean_edge_length="1"/>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-0.3"/>
 </term>
 <term name="pairs">
  <weight name="base" value="-5 -2.5 -1 -2 -0.3 0 0.3 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0.2 0.5 0.9 1.4 1.8"/>
  <weight name="variety" value="-0.5 -1.5 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"/>
  <weight name="page_two" value="-3 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"/>
 </term>
 <term name="loops">
  <weight name="base" value="4 -1 1 -1 -0.05 -1 -0.5 0 -3 0 1 0.3 0 -0.5 -1 -2 -3 1 0 -0.5 0 0 0.5 -0.3 -0.3 0 0 -1 -1 -1 -0.7 -0.5 -2 -2 -2 -1.7 -1.5 -1.5"/>
  <weight name="page_two" value="4 -1 1 -1 0 0 0 0 0 0 0 0 0 0 0.5 1.5 2.5 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"/>
  <weight name="variety" value="0 0 0 0 0 0 0 0"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3"/>
  <weight name="ends" value="0 0 0 0 0 0"/>
 </term>
 <term name="links">
  <weight name="base" value="-1 0.6 0.2 1 1 -3.2 -3 0.3 0.1 0.2 0.4 0.6 0.8 1"/>
  <weight name="distance" value="0 0 0 0 0 0 0 0 0 0 0 0 0 0"/>
  <weight name="variety" value="0 0 0 0 0 0 0 0 0 0 0 0 0 0"/>
  <weight name="column" value="-0.6"/>
  <weight name="gapped_column" value="-0.2"/>
  <weight name="pattern_change" value="-0.7"/>
 </term>
 <sampler chains="1">
  <move name="page" effort="1"/>
  <move name="realign" effort="1"/>
  <move name="pair_edit" effort="0.3"/>
  <move name="page_flip" effort="1"/>
  <move name="tree_scale" effort="1"/>
  <move name="edge_scale" effort="1"/>
  <move name="nni" effort="1"/>
  <move name="spr" effort="1"/>
 </sampler>
</prior>
