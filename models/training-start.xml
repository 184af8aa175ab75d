<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="3">
 <data screening="yes" likelihood_power="-0.2" structure_power="0.05"/>
 <likelihood weight="0.3" rates="4" gamma_shape="0.4" pair_speed="0.35" error="0.04"/>
 <tree mean_edge_length="0.15" shape="1"/>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-0.3"/>
 </term>
 <term name="probing">
  <!--
       end@.1     end@.3     end@.5    end@.65     end@.8     end@.9      end@1
    inside@.1  inside@.3  inside@.5 inside@.65  inside@.8  inside@.9   inside@1-->
  <weight name="shape" value="
            0          0          0          0          0          0          0
            0          0          0          0          0          0          0"/>
  <!--
       end@.1     end@.3     end@.5    end@.65     end@.8     end@.9      end@1
    inside@.1  inside@.3  inside@.5 inside@.65  inside@.8  inside@.9   inside@1-->
  <weight name="dms" value="
            0          0          0          0          0          0          0
            0          0          0          0          0          0          0"/>
  <weight name="trust" value="0.7"/>
  <weight name="conserved" value="1.4"/>
  <weight name="own_share" value="0.3"/>
  <weight name="fold" value="1.5"/>
 </term>
 <term name="pairs">
  <!--
          any_pair         one_gap        two_gaps
                xx              GU              AU              GC
       xx/inner_xx     xx/inner_GU     xx/inner_AU     xx/inner_GC
          inner_xx        inner_GU        inner_AU        inner_GC
       xx/outer_xx     xx/outer_GU     xx/outer_AU     xx/outer_GC
          outer_xx        outer_GU        outer_AU        outer_GC
        unpaired_0      unpaired_1      unpaired_2      unpaired_3
           stack<6         stack=6         stack=9        stack=12
          stack=15        stack=18        stack=21        stack=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="base" value="
              -2.4              -5              -1
                -2            -0.3               0             0.3
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0             0.1             0.2             0.4             0.6
                 0               0             0.1             0.2             0.4             0.6
                 0
                 0               0               0               0
                 0               0               0               0
                 0               0
                 0               0               0               0"/>
  <!--
          any_pair         one_gap        two_gaps
                xx              GU              AU              GC
       xx/inner_xx     xx/inner_GU     xx/inner_AU     xx/inner_GC
          inner_xx        inner_GU        inner_AU        inner_GC
       xx/outer_xx     xx/outer_GU     xx/outer_AU     xx/outer_GC
          outer_xx        outer_GU        outer_AU        outer_GC
        unpaired_0      unpaired_1      unpaired_2      unpaired_3
           stack<6         stack=6         stack=9        stack=12
          stack=15        stack=18        stack=21        stack=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="variety" value="
                 0              -3               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0               0               0
                 0               0               0               0               0               0
                 0
                 0               0               0               0
                 0               0               0               0
                 0               0
                 0               0               0               0"/>
  <!--
          any_pair         one_gap        two_gaps
                xx              GU              AU              GC
       xx/inner_xx     xx/inner_GU     xx/inner_AU     xx/inner_GC
          inner_xx        inner_GU        inner_AU        inner_GC
       xx/outer_xx     xx/outer_GU     xx/outer_AU     xx/outer_GC
          outer_xx        outer_GU        outer_AU        outer_GC
        unpaired_0      unpaired_1      unpaired_2      unpaired_3
           stack<6         stack=6         stack=9        stack=12
          stack=15        stack=18        stack=21        stack=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="page_two" value="
              -2.5               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0               0               0
                 0               0            -0.1            -0.2            -0.4            -0.6
                 0               0            -0.1            -0.2            -0.4            -0.6
                 0
                 0               0               0               0
                 0               0               0               0
                 0               0
                 0               0               0               0"/>
  <!--
    xx/AA  xx/AC  xx/AG  xx/AU  xx/CA  xx/CC  xx/CG  xx/CU
    xx/GA  xx/GC  xx/GG  xx/GU  xx/UA  xx/UC  xx/UG  xx/UU
    AU/AA  AU/AC  AU/AG  AU/AU  AU/CA  AU/CC  AU/CG  AU/CU
    AU/GA  AU/GC  AU/GG  AU/GU  AU/UA  AU/UC  AU/UG  AU/UU
    CG/AA  CG/AC  CG/AG  CG/AU  CG/CA  CG/CC  CG/CG  CG/CU
    CG/GA  CG/GC  CG/GG  CG/GU  CG/UA  CG/UC  CG/UG  CG/UU
    GC/AA  GC/AC  GC/AG  GC/AU  GC/CA  GC/CC  GC/CG  GC/CU
    GC/GA  GC/GC  GC/GG  GC/GU  GC/UA  GC/UC  GC/UG  GC/UU
    UA/AA  UA/AC  UA/AG  UA/AU  UA/CA  UA/CC  UA/CG  UA/CU
    UA/GA  UA/GC  UA/GG  UA/GU  UA/UA  UA/UC  UA/UG  UA/UU
    GU/AA  GU/AC  GU/AG  GU/AU  GU/CA  GU/CC  GU/CG  GU/CU
    GU/GA  GU/GC  GU/GG  GU/GU  GU/UA  GU/UC  GU/UG  GU/UU
    UG/AA  UG/AC  UG/AG  UG/AU  UG/CA  UG/CC  UG/CG  UG/CU
    UG/GA  UG/GC  UG/GG  UG/GU  UG/UA  UG/UC  UG/UG  UG/UU-->
  <weight name="inner_bases" value="
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
        0    1.3    0.9"/>
  <!--
    xx/AA  xx/AC  xx/AG  xx/AU  xx/CA  xx/CC  xx/CG  xx/CU
    xx/GA  xx/GC  xx/GG  xx/GU  xx/UA  xx/UC  xx/UG  xx/UU
    AU/AA  AU/AC  AU/AG  AU/AU  AU/CA  AU/CC  AU/CG  AU/CU
    AU/GA  AU/GC  AU/GG  AU/GU  AU/UA  AU/UC  AU/UG  AU/UU
    CG/AA  CG/AC  CG/AG  CG/AU  CG/CA  CG/CC  CG/CG  CG/CU
    CG/GA  CG/GC  CG/GG  CG/GU  CG/UA  CG/UC  CG/UG  CG/UU
    GC/AA  GC/AC  GC/AG  GC/AU  GC/CA  GC/CC  GC/CG  GC/CU
    GC/GA  GC/GC  GC/GG  GC/GU  GC/UA  GC/UC  GC/UG  GC/UU
    UA/AA  UA/AC  UA/AG  UA/AU  UA/CA  UA/CC  UA/CG  UA/CU
    UA/GA  UA/GC  UA/GG  UA/GU  UA/UA  UA/UC  UA/UG  UA/UU
    GU/AA  GU/AC  GU/AG  GU/AU  GU/CA  GU/CC  GU/CG  GU/CU
    GU/GA  GU/GC  GU/GG  GU/GU  GU/UA  GU/UC  GU/UG  GU/UU
    UG/AA  UG/AC  UG/AG  UG/AU  UG/CA  UG/CC  UG/CG  UG/CU
    UG/GA  UG/GC  UG/GG  UG/GU  UG/UA  UG/UC  UG/UG  UG/UU-->
  <weight name="outer_bases" value="
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0
        0      0      0      0      0      0      0      0"/>
  <weight name="margin" value="-0.1"/>
  <!--
    page_one page_two-->
  <weight name="missing" value="
        -2.8       -5"/>
  <!--
   z>3 z>4.5   z>7  z>10-->
  <weight name="covariation" value="
   0.3   0.7     1     1"/>
 </term>
 <term name="loops">
  <!--
           stack       hairpin      interior     multiloop      log_span
      helix_of_1    helix_of_2    helix_of_3
       hairpin=2     hairpin=3     hairpin=4     hairpin=5     hairpin=7
      hairpin=10    hairpin=16    hairpin=30    hairpin=64
       sides=0x0
     sides=.25x0 sides=.25x.25
       sides=1x0   sides=1x.25     sides=1x1
       sides=2x0   sides=2x.25     sides=2x1     sides=2x2
       sides=4x0   sides=4x.25     sides=4x1     sides=4x2     sides=4x4
       sides=8x0   sides=8x.25     sides=8x1     sides=8x2     sides=8x4     sides=8x8-->
  <weight name="base" value="
               3            -2           1.5          -2.5          -0.1
              -2            -1          -0.5
              -3          -1.5             0             0             0
            -0.5            -1          -1.5          -2.5
             1.5
             0.5           0.5
            -0.5             0           0.5
              -1            -1          -0.5             0
            -2.5            -2            -2          -1.5            -1
            -3.5          -3.5          -3.5            -3          -2.5            -2"/>
  <!--
           stack       hairpin      interior     multiloop      log_span
      helix_of_1    helix_of_2    helix_of_3
       hairpin=2     hairpin=3     hairpin=4     hairpin=5     hairpin=7
      hairpin=10    hairpin=16    hairpin=30    hairpin=64
       sides=0x0
     sides=.25x0 sides=.25x.25
       sides=1x0   sides=1x.25     sides=1x1
       sides=2x0   sides=2x.25     sides=2x1     sides=2x2
       sides=4x0   sides=4x.25     sides=4x1     sides=4x2     sides=4x4
       sides=8x0   sides=8x.25     sides=8x1     sides=8x2     sides=8x4     sides=8x8-->
  <weight name="page_two" value="
             2.5            -1             1            -1             0
               0             0             0
               0             0             0             0             0
               0           0.5           1.5           2.5
               0
               0             0
               0             0             0
               0             0             0             0
               0             0             0             0             0
               0             0             0             0             0             0"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
            0          0          0          0          0
            0          0          0"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-5"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
                   0                 0
                   0                 0                 0"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
            -0.6           0.8           0.1
             0.7           1.5
            -3.2
            0.01           0.1           0.2           0.4           0.6           0.7"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
            -0.6           0.9             0
               0             0
               0
               0             0             0             0             0             0"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
             0.2          -0.5             0
               0             0
              -1
               0             0             0             0             0             0"/>
  <weight name="column" value="-0.6"/>
  <weight name="gapped_column" value="-0.2"/>
  <weight name="pattern_change" value="-0.7"/>
  <weight name="column_depth" value="-0.6"/>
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
  <move name="guided_spr" effort="1"/>
 </sampler>
</prior>
