<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="2">
 <data version="3" screening="yes" likelihood_power="0.229" structure_power="0.322"/>
 <likelihood weight="0.261" rates="4" gamma_shape="0.582" pair_speed="0.527" frequencies="0.324 0.1999 0.2046 0.2715"/>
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
            -2.088          -4.767          -1.969
            -2.461          -0.429           0.021           0.773
             0.139           0.209           -0.07          -0.095
             0.121          -0.178          -0.122           0.141
             0.354           0.052          -0.158          -0.194
             0.199          -0.186          -0.085           0.269
              0.15           0.134            -0.1          -0.292
            -0.511           -0.17           0.068           0.012
              0.41           0.403           0.152           0.122
              -0.2           -0.34          -0.038           0.126           0.504           0.865
             0.045           0.112           0.178           0.287          -0.039           0.122
             0.252
            -0.607          -0.119           0.548          -0.102
             0.215           0.107          -0.325          -0.071
            -0.338           -0.26
             0.149           0.221          -0.079           0.061"/>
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
             0.273          -2.133          -0.131
            -0.094           0.243           0.084           0.152
            -0.142          -0.212           0.062          -0.029
             0.019           0.237           0.018           0.243
            -0.237           -0.12          -0.015           0.013
             0.102           0.085           0.145           0.142
             0.193           0.064           0.206          -0.126
             0.053           0.183           0.212            0.03
              0.09          -0.036          -0.295          -0.018
             0.104           0.072          -0.173          -0.058           0.433            0.05
             0.357           0.222           0.044           0.015          -0.047           -0.03
             0.027
             0.053          -0.001           -0.38          -0.085
             0.047           0.064           0.259            0.02
            -0.531           0.054
             0.027          -0.177          -0.313          -0.127"/>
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
            -1.928            0.04           0.029
            -0.222            -0.4           0.027           0.297
            -0.053          -0.013          -0.075          -0.102
             -0.12          -0.246          -0.057            0.32
            -0.184            0.03          -0.073           -0.02
            -0.284          -0.251           0.008           0.292
            -0.283          -0.283            0.14           0.175
            -0.458          -0.268           0.009           0.147
             0.197          -0.068           0.041           0.004
             0.014           0.035          -0.053           -0.34           0.011          -0.536
             0.075           0.035          -0.016          -0.346           -0.26          -0.558
            -0.018
              0.01          -0.053          -0.068          -0.066
            -0.064          -0.038           0.115          -0.195
            -0.162          -0.262
            -0.305          -0.246          -0.349          -0.369"/>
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
   -0.095  0.121 -0.057  0.088 -0.028  0.145  0.201  0.005
   -0.056 -0.175  0.042  0.334 -0.118 -0.184 -0.067  0.004
   -0.403  0.141  0.012  0.048 -0.318  0.215   0.09  0.011
   -0.038  0.023 -0.169 -0.286 -0.332  0.271  0.414  0.292
    0.189  0.075  0.085 -0.158  0.244  0.131  0.223 -0.125
   -0.209 -0.097  0.098  0.058 -0.158 -0.056 -0.184   0.15
   -0.067 -0.242 -0.061 -0.028 -0.073 -0.121 -0.127  0.086
    0.071   0.16 -0.155  0.173  0.362  0.086 -0.131  0.003
   -0.424  0.159 -0.131 -0.001  0.164  0.192  0.159  -0.12
   -0.098   0.01 -0.272 -0.185  0.024  0.095   0.13 -0.029
   -0.035  -0.06  -0.09  -0.09  0.155 -0.004  0.243 -0.107
    -0.05   0.26  0.089 -0.081  0.287  0.019 -0.104 -0.056
    0.022 -0.077 -0.104   0.02  0.196 -0.053  0.002 -0.083
    0.091 -0.334   0.27  0.166 -0.281  0.124 -0.253 -0.087"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
   -0.033  1.847  1.184"/>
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
   -0.027  0.027   0.01 -0.038  0.017  0.192 -0.021  0.035
    0.058 -0.116 -0.031  0.163 -0.138  0.085 -0.093  0.129
    0.026 -0.269  0.155  0.048  0.044 -0.206  0.004  0.149
    0.011  0.006 -0.063  0.119 -0.175  0.059   0.08  0.038
    0.006  0.169  0.423  0.241 -0.126  0.054  0.238 -0.216
   -0.098  -0.05  0.116 -0.146  0.011 -0.098 -0.057  0.237
     0.25 -0.081  0.607 -0.067 -0.289 -0.146 -0.024 -0.213
    0.027  0.078 -0.139  0.041 -0.186  0.209 -0.323  0.091
   -0.056  0.053 -0.192  -0.02 -0.464  0.272  0.165 -0.039
   -0.429  0.293  0.077    0.1   0.03 -0.098 -0.121 -0.141
    0.041 -0.027  0.424 -0.274 -0.047 -0.056  0.085 -0.124
    0.114 -0.003      0  0.071 -0.005  0.045  0.313 -0.139
   -0.021 -0.087 -0.046  0.273  0.056 -0.031 -0.161  0.031
   -0.112  0.132 -0.125 -0.138  0.042 -0.111  -0.21 -0.023"/>
  <!--
   any_pair  one_gap two_gaps
         xx       GU       AU       GC-->
  <weight name="depth" value="
      -0.15   -0.215    0.108
     -0.042     0.08    0.095    -0.04"/>
  <weight name="coverage" value="0.463"/>
  <weight name="margin" value="-0.02"/>
  <!--
   page_one page_two-->
  <weight name="missing" value="
     -4.006   -4.157"/>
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
           1.632        -1.891         0.969        -2.274        -0.043
          -1.009        -0.486         0.173
          -1.955        -1.294        -0.053         0.085         0.154
          -0.354        -0.874        -1.373        -1.518
           1.339
           0.345         0.329
          -0.848         0.023         0.502
          -1.309        -0.456        -1.251        -0.181
          -2.341        -1.349        -2.473        -2.194        -0.744
          -3.124        -2.669        -3.292        -3.216        -2.822        -2.026"/>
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
           1.538        -0.099         0.769        -1.001        -0.099
          -0.178        -0.084         0.048
           0.003         0.004        -0.044        -0.071         -0.04
          -0.099         1.066         0.753         1.632
           -0.03
           -0.03          0.01
           -0.09         0.003        -0.037
          -0.006        -0.004        -0.031        -0.013
           0.007        -0.002        -0.003         0.001         0.013
          -0.009         0.002         0.004        -0.004         0.005        -0.009"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
        0.007      0.161      0.215     -0.023      0.068
       -0.038      0.263      -0.11"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.737"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.186            -0.067
               0.007            -0.153             -0.13"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.274         0.677        -0.028
           0.257         1.268
          -2.577             0             0
            -0.1         0.139        -0.004          0.13         0.161         0.452"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.143         0.764         0.058
          -0.367         0.165
           0.107             0             0
          -0.042         0.148        -0.041         0.143         0.043        -0.199"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
           0.124        -0.593        -0.078
          -0.004         0.556
           -0.29             0             0
           0.094         0.019         0.271         0.004        -0.081        -0.085"/>
  <weight name="column" value="-0.837"/>
  <weight name="gapped_column" value="-0.294"/>
  <weight name="pattern_change" value="-0.739"/>
  <weight name="column_depth" value="-0.546"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="depth" value="
          -0.089         0.259          0.01
           0.499         0.545
          -0.661             0             0
           0.062         0.193         0.182          0.08         0.108         -0.36"/>
 </term>
 <sampler chains="1">
  <move name="page" effort="0.5"/>
  <move name="pair_edit" effort="0.15"/>
  <move name="page_flip" effort="0.5"/>
  <move name="clades" effort="0.7"/>
  <move name="gap_shift" effort="0.5"/>
  <move name="rows" effort="1.5"/>
  <move name="tree_scale" effort="1"/>
  <move name="edge_scale" effort="1"/>
  <move name="nni" effort="1"/>
  <move name="spr" effort="1"/>
  <move name="guided_spr" effort="1"/>
 </sampler>
</prior>
