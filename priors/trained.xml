<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="1">
 <likelihood weight="0.278" rates="4" gamma_shape="0.45" pair_speed="0.392" frequencies="0.3161 0.2036 0.2174 0.2629"/>
 <tree mean_edge_length="1"/>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-0.3"/>
 </term>
 <term name="pairs">
  <weight name="base" value="-5.016 -5.48 -0.686 -2.087 -0.072 0.406 0.692 0.567 0.113 -0.311 -0.63 1.033 -0.18 0.15 0.132 1.128 -0.227 -0.194 -1.256 0.78 0.257 0.071 0.258 0.223 0.499 0.44 -0.035 -0.504 0.119 0.493 0.391 1.038 0.742 0.505 0.006 0.876 0.7 0.618 0.679 1.152 1.489"/>
  <weight name="variety" value="-0.331 -3.041 0.193 0.122 0.64 0.494 0.025 0.453 -0.563 0.538 -0.468 -0.056 0.412 0.588 0.322 0.18 -0.098 0.445 -0.343 -0.334 0.808 0.361 0.572 0.37 0.104 0.72 -0.054 -0.186 0.12 0.697 0.508 0.206 -0.374 -0.303 0.752 -0.117 -0.141 0.66 1.129 0.744 0.122"/>
  <weight name="page_two" value="-3.035 -0.005 -0.512 0.241 0.158 -0.425 0.18 0.217 0.313 -0.701 0.452 0.156 0.101 -0.276 0.028 0.756 -0.076 -0.025 -0.37 0.345 -0.888 -0.361 0.275 0.036 -1.005 -0.194 0.563 0.191 -0.726 0.531 0.096 -0.417 -0.208 0.45 -0.314 0.346 -0.555 -0.481 -0.15 0.065 -0.013"/>
 </term>
 <term name="loops">
  <weight name="base" value="3.137 -2.365 1.519 -2.476 -0.102 -2.421 -0.829 -0.484 -1.863 -1.75 -0.099 0.195 -0.006 -0.32 -1.024 -1.521 -2.758 1.59 0.393 1.066 -0.556 1.89 1.081 -0.927 -0.581 -0.704 0.632 -2.944 -0.537 -2.651 -2.022 -0.854 -3.29 -2.175 -3.605 -3.472 -2.654 -2.185"/>
  <weight name="page_two" value="2.497 -1.055 1.22 -1.795 -0.064 -0.072 -0.269 0.103 0 -0.041 0 -0.137 0.056 -0.176 0.739 1.493 2.31 0.092 -0.274 -0.165 -0.067 -0.124 0.48 -0.144 0 -0.129 -0.123 -0.148 -0.076 -0.06 -0.088 0 -0.089 -0.068 -0.037 0 0 0"/>
  <weight name="variety" value="0.119 -0.208 -0.04 0.96 -0.026 0.925 0.418 0.037"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3"/>
  <weight name="ends" value="0 0.307 -0.385 0.07 -0.406 -0.53"/>
 </term>
 <term name="links">
  <weight name="base" value="-0.455 0.83 0.069 0.692 1.552 -3.152 -3.304 0.274 -0.037 -0.015 -0.059 -0.093 -0.237 -0.174"/>
  <weight name="distance" value="-0.614 0.906 0.153 0.066 -0.004 -0.144 0.075 -0.085 0.011 0.101 -0.068 0.112 0.128 -0.107"/>
  <weight name="variety" value="0.277 -0.854 -0.112 -0.11 0.334 -0.575 -0.152 -0.039 -0.035 0.011 0.179 -0.072 -0.168 0.228"/>
  <weight name="column" value="-0.499"/>
  <weight name="gapped_column" value="-0.26"/>
  <weight name="pattern_change" value="-0.913"/>
 </term>
 <sampler chains="1">
  <move name="page" effort="1"/>
  <move name="realign" effort="1"/>
  <move name="pair_edit" effort="0.3"/>
  <move name="page_flip" effort="1"/>
  <move name="tree_scale" effort="1"/>
  <move name="edge_scale" effort="1"/>
  <move name="nni" effort="0.5"/>
  <move name="spr" effort="0.5"/>
  <move name="guided_spr" effort="1"/>
 </sampler>
</prior>
