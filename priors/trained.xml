<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="2">
 <data version="2" screening="yes" likelihood_power="0.183" structure_power="0.308"/>
 <likelihood weight="0.26" rates="4" gamma_shape="0.582" pair_speed="0.527" frequencies="0.324 0.1999 0.2046 0.2715"/>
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
         0.94       0.86        0.6       0.06      -0.75      -2.12      -2.34
          1.3        1.2       0.54       -0.7      -2.02      -2.87      -2.88"/>
  <!--
       end@.1     end@.3     end@.5    end@.65     end@.8     end@.9      end@1
    inside@.1  inside@.3  inside@.5 inside@.65  inside@.8  inside@.9   inside@1-->
  <weight name="dms" value="
         0.39       1.31       0.64      -0.25      -1.04      -2.11      -1.68
          0.5        1.5       0.64      -0.44      -1.68      -3.69      -4.03"/>
  <weight name="trust" value="0.7"/>
  <weight name="conserved" value="1"/>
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
             run<6           run=6           run=9          run=12
            run=15          run=18          run=21          run=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="base" value="
            -1.422          -3.925          -0.677
            -2.018          -0.088           0.238           1.082
             0.217           -0.07           0.027            0.01
             0.186          -0.165           0.112           0.313
              0.07           0.148           0.119          -0.083
             0.326          -0.067           0.101           0.403
             0.314           0.343           0.075          -0.157
            -0.297          -0.143           0.113           0.167
             0.534           0.314           0.158           0.098
            -0.064          -0.023           0.111           0.279           0.759             0.9
             0.388            0.26           0.276           0.439           0.147           0.404
             0.091
            -0.519          -0.155           0.431          -0.104
             0.131            0.15          -0.322          -0.079
            -0.317          -0.158
             0.164            0.13          -0.032           0.007"/>
  <!--
          any_pair         one_gap        two_gaps
                xx              GU              AU              GC
       xx/inner_xx     xx/inner_GU     xx/inner_AU     xx/inner_GC
          inner_xx        inner_GU        inner_AU        inner_GC
       xx/outer_xx     xx/outer_GU     xx/outer_AU     xx/outer_GC
          outer_xx        outer_GU        outer_AU        outer_GC
        unpaired_0      unpaired_1      unpaired_2      unpaired_3
             run<6           run=6           run=9          run=12
            run=15          run=18          run=21          run=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="variety" value="
             0.191          -1.591           0.097
            -0.041           0.148           0.118            0.01
             -0.17           0.058          -0.051           0.115
            -0.135           0.185          -0.041           0.269
             0.007          -0.058          -0.052          -0.028
             0.053           0.123           0.053           0.073
             0.048           0.036           0.183            0.07
            -0.059           0.088           0.225           0.081
             0.176          -0.066          -0.173          -0.079
             0.154          -0.121          -0.155          -0.073           0.411           0.044
             0.142           0.169          -0.016            0.07           -0.06          -0.036
            -0.054
             0.044           0.056          -0.019          -0.164
             0.115          -0.038           0.056           0.155
            -0.299           0.187
            -0.008          -0.274          -0.283          -0.246"/>
  <!--
          any_pair         one_gap        two_gaps
                xx              GU              AU              GC
       xx/inner_xx     xx/inner_GU     xx/inner_AU     xx/inner_GC
          inner_xx        inner_GU        inner_AU        inner_GC
       xx/outer_xx     xx/outer_GU     xx/outer_AU     xx/outer_GC
          outer_xx        outer_GU        outer_AU        outer_GC
        unpaired_0      unpaired_1      unpaired_2      unpaired_3
             run<6           run=6           run=9          run=12
            run=15          run=18          run=21          run=24
           own_p=0       own_p=.01       own_p=.06       own_p=.25       own_p=.64         own_p=1
        family_p=0    family_p=.01    family_p=.06    family_p=.25    family_p=.64      family_p=1
         near_ends
         conserved  conserved_near         matched sure_match_near
            A_near         GC_near      GC_content   GC_in_GC_rich
         sure_fold      log_length
             opens          closes    family_opens   family_closes-->
  <weight name="page_two" value="
            -1.565           0.024          -0.075
             -0.07           -0.28           0.014           0.352
            -0.037          -0.017          -0.053           0.014
             0.004          -0.265            0.08           0.263
            -0.021          -0.028          -0.001          -0.026
            -0.145          -0.183            0.06           0.299
            -0.087           -0.28           0.073            0.31
            -0.138           -0.45           0.067           0.175
             0.222           0.363           0.064           0.007
            -0.093           0.277            0.16           -0.27           0.255          -0.258
             0.043           0.192           0.061           0.013          -0.315          -0.434
             0.094
            -0.098           0.073           0.048          -0.175
            -0.023          -0.078          -0.075          -0.186
            -0.209          -0.365
            -0.451          -0.212          -0.514          -0.273"/>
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
    0.001 -0.003 -0.048  0.154  0.111 -0.115  0.198  0.173
   -0.051  -0.12 -0.058  0.071 -0.099   0.03 -0.167  0.101
   -0.288 -0.161 -0.006 -0.013 -0.381  0.388  0.035  0.113
   -0.184  0.053 -0.135 -0.055 -0.171  0.381  0.191  0.107
    0.017  0.218  0.133 -0.034  0.278  0.042  0.155 -0.084
   -0.101  -0.17  0.107  -0.26   0.06 -0.079 -0.172  0.002
   -0.198  -0.07 -0.099 -0.235  0.062 -0.231 -0.034  0.431
    0.098  0.232  0.102  0.007  0.212 -0.081  0.221 -0.117
   -0.048  0.365 -0.036  0.247 -0.119  0.135  0.448 -0.216
    -0.05  0.023 -0.258 -0.058 -0.016 -0.063  0.147 -0.095
   -0.028 -0.225 -0.059 -0.019  0.091 -0.013  0.157  0.039
   -0.019  0.143  0.113 -0.039  0.445  0.073 -0.146 -0.223
   -0.144 -0.064 -0.172 -0.032  0.071  0.075 -0.178 -0.078
     0.42 -0.474  0.177  0.201 -0.024  0.124  0.003  0.055"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
     0.17  1.954   1.24"/>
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
   -0.032 -0.056 -0.026 -0.017  0.111      0  0.203  0.027
    -0.11  -0.22  0.058  0.036  0.189 -0.031  0.125  0.081
    0.058 -0.086  -0.03 -0.006   0.13  -0.16 -0.053   0.04
   -0.084  0.024 -0.077  0.071  0.107 -0.029 -0.103  0.138
    0.037  0.115   0.39 -0.101  -0.05  0.147  0.181 -0.124
   -0.024 -0.103  0.058  0.114  0.159 -0.158 -0.016  0.235
    0.136  0.001  0.625 -0.002 -0.024  0.019  0.045 -0.101
   -0.047  0.149  -0.16 -0.219 -0.165  0.198   -0.6 -0.062
    0.107  0.051 -0.094  0.167 -0.287  0.148  0.078  0.042
   -0.248  0.228  0.028  0.288 -0.046 -0.079  0.107 -0.016
   -0.124 -0.032  0.367 -0.137 -0.041 -0.051  -0.19 -0.015
    0.165  0.071 -0.037  0.135 -0.048  0.087  0.181 -0.044
   -0.176 -0.189 -0.189  0.305  0.107 -0.068  0.119  0.082
    0.031  0.258  0.003 -0.255  0.013 -0.075  0.022 -0.196"/>
  <!--
   any_pair  one_gap two_gaps
         xx       GU       AU       GC-->
  <weight name="depth" value="
     -0.014    0.155     0.13
      0.151    0.148   -0.056   -0.031"/>
  <weight name="coverage" value="0.147"/>
  <weight name="margin" value="-0.02"/>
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
           0.417        -3.511        -0.431        -3.868        -0.064
          -1.695        -0.841        -0.053
          -2.025        -1.225        -0.328        -0.073        -0.149
          -0.516        -0.848        -1.003        -1.703
           0.513
          -0.647        -0.007
          -1.044        -0.016        -0.178
          -1.964         -0.55        -1.696         -0.62
           -2.81        -1.604        -2.609        -2.206        -1.056
          -3.186        -2.715        -3.146        -3.637        -3.339        -2.096"/>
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
            0.91        -0.467          0.24        -0.989        -0.155
          -0.122        -0.178         0.004
               0         0.009        -0.012        -0.037        -0.044
           0.041         0.914         0.793         1.346
          -0.121
          -0.113        -0.026
          -0.021        -0.024        -0.026
           0.041             0        -0.007        -0.051
          -0.042        -0.001        -0.027        -0.016        -0.005
           -0.02             0        -0.004        -0.001         0.006        -0.006"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
        -0.03      0.159      0.332      0.104      0.028
        0.231      0.003     -0.138"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.707"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.077            -0.106
              -0.231            -0.073            -0.296"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.504          0.74        -0.082
           0.353         0.966
          -2.621             0             0
           -0.02         0.117        -0.023         0.035         0.268         0.222"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.291         0.467         0.044
          -0.048          0.03
          -0.163             0             0
           0.015         0.091        -0.023         0.129         -0.17        -0.319"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
          -0.369        -0.675        -0.178
           0.059         0.387
          -0.373             0             0
           0.012         0.008         0.213        -0.119         0.276         0.259"/>
  <weight name="column" value="-1.184"/>
  <weight name="gapped_column" value="-0.274"/>
  <weight name="pattern_change" value="-0.662"/>
  <weight name="column_depth" value="-0.546"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="depth" value="
          -0.135         0.337         0.106
           0.279         0.641
           -0.56             0             0
           0.041          0.17         0.142        -0.121         0.273        -0.092"/>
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
