<?xml version="1.0" encoding="UTF-8"?>
<prior name="mine" format_version="1">
 <likelihood weight="1" rates="1" gamma_shape="1" pair_speed="1"/>
 <tree mean_edge_length="1"/>
 <term name="entropy">
  <weight name="loop_factor" value="-1.75"/>
  <weight name="min_stretch" value="8"/>
  <weight name="facing_gap" value="-1"/>
  <weight name="min_helix" value="3"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="column_gaps">
  <weight name="open" value="-6"/>
  <weight name="open_beside" value="-4"/>
  <weight name="close" value="-6"/>
  <weight name="any" value="-3"/>
 </term>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-1"/>
 </term>
 <sampler chains="2">
  <move name="page" effort="0.1"/>
  <move name="realign" effort="0.15"/>
  <move name="helix_trade" effort="0.3"/>
  <move name="helix_swap" effort="0.2"/>
  <move name="pair_edit" effort="0.5"/>
  <move name="gap_shift" effort="0.7"/>
  <move name="window" effort="0.5"/>
  <move name="tree_scale" effort="1"/>
  <move name="edge_window" effort="0.1"/>
  <move name="edge_scale" effort="0.2"/>
  <move name="nni" effort="0.15"/>
  <move name="spr" effort="0.05"/>
  <move name="guided_spr" effort="0.15"/>
 </sampler>
</prior>
