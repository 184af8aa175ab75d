<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="3">
 <data screening="yes" likelihood_power="-0.067" structure_power="0.321"/>
 <likelihood weight="0.399" rates="4" gamma_shape="0.479" pair_speed="0.495" error="0.04" frequencies="0.3237 0.2004 0.2072 0.2686"/>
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
            -2.183          -3.586          -2.426
            -2.326          -0.062          -0.013           0.704
             0.243           0.002          -0.217           0.015
            -0.024          -0.129          -0.147           0.144
             0.339           0.108          -0.036          -0.218
             0.221          -0.246          -0.145           0.283
             0.061           0.081          -0.107          -0.246
             -0.56          -0.316           0.095           0.004
             0.502           0.124          -0.026           0.115
            -0.386          -0.347          -0.134          -0.035           0.602           1.146
            -0.015           0.233           0.218            0.34          -0.073          -0.147
             0.197
            -0.291          -0.249           0.297           0.075
             0.147               0          -0.329          -0.218
            -0.223          -0.266
             0.127           0.131          -0.221           0.067"/>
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
             0.475          -0.799          -0.044
             0.084           0.148           0.033           0.134
             0.028           0.048          -0.035           0.047
             0.154           0.184           0.035           0.144
            -0.086          -0.063           0.121          -0.006
            -0.009           0.182          -0.022           0.162
             0.084           0.124           0.246          -0.033
             0.204           0.087           0.353           0.076
             0.189          -0.121          -0.118           -0.26
             0.044           0.013           0.041          -0.079           0.389           0.101
              0.26           0.142          -0.167           0.128          -0.133           0.048
            -0.024
            -0.021          -0.118          -0.083          -0.084
             0.323          -0.024           0.092           0.112
            -0.277           0.088
             0.013          -0.133          -0.291          -0.076"/>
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
            -1.844            0.04           -0.01
            -0.078          -0.098          -0.115           0.223
             0.024          -0.013          -0.033          -0.035
            -0.147          -0.116           0.183           0.044
            -0.002          -0.044               0          -0.005
            -0.246          -0.044           0.024           0.213
            -0.303          -0.198           0.053           0.309
            -0.299          -0.148          -0.077           0.263
             0.185          -0.065           0.009           0.106
            -0.018          -0.051          -0.198          -0.101          -0.021          -0.187
            -0.061           -0.07           0.024           0.028          -0.178            -0.5
            -0.272
              0.03           0.036          -0.094          -0.181
            -0.215          -0.042           -0.11          -0.201
             -0.11          -0.346
            -0.303          -0.195          -0.324          -0.293"/>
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
    0.147  0.034   0.17  0.066 -0.097  -0.03  0.114  0.039
    0.044 -0.048 -0.064  0.054 -0.283 -0.055 -0.084  0.156
    -0.29 -0.084 -0.235  0.029  -0.45  0.195 -0.101  0.123
   -0.145  0.056 -0.164 -0.171  0.053   0.05  0.184   0.11
    0.028  0.236 -0.033 -0.116  0.305   0.09  0.055  0.175
    0.045 -0.022 -0.145 -0.047 -0.004  0.131  0.065 -0.138
    0.097 -0.211 -0.144 -0.272 -0.065 -0.381 -0.021  0.311
    0.065  0.142 -0.104 -0.038  0.298 -0.019  0.039  0.046
   -0.047  -0.04  0.101  0.074 -0.082  0.161  0.263 -0.119
   -0.142  0.125 -0.182 -0.181  0.022 -0.084  0.115  0.145
   -0.067 -0.121 -0.058  -0.23  0.123  0.005  0.055  0.081
   -0.061  0.027   0.05 -0.082  0.258 -0.027  -0.14  0.107
    0.088 -0.121  0.024  -0.22 -0.006 -0.024  0.086  0.058
    0.084 -0.519  0.153  0.326 -0.135   0.15 -0.101 -0.104"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
   -0.027  2.134  1.106"/>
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
    0.075   0.09 -0.017 -0.013  0.054  0.037 -0.161 -0.013
   -0.048 -0.013 -0.081  0.218  0.048  0.016 -0.091  0.232
   -0.044  -0.09   0.01 -0.081  0.104 -0.098  0.102   0.15
   -0.175 -0.029  -0.25  0.013  0.161 -0.082  -0.09  0.105
   -0.014  -0.23  0.326 -0.151  0.018  0.123  0.078 -0.088
    -0.09  0.229 -0.296  0.086  0.185  0.026  0.033  0.321
    0.252 -0.201  0.669 -0.072 -0.192  0.179 -0.265 -0.165
    0.006  0.078 -0.179 -0.168 -0.156  0.204  -0.48 -0.089
    0.019  0.145 -0.104 -0.028 -0.008 -0.012  0.125 -0.098
   -0.128  0.177   0.03   0.19   -0.1 -0.139 -0.138  0.006
    0.036  0.038  0.109 -0.171   0.06 -0.081  0.128 -0.016
    0.067 -0.194  0.021  0.192 -0.383 -0.056  0.186  0.001
   -0.051 -0.092   -0.1  0.289 -0.056  0.066  0.097  0.004
   -0.126  0.199 -0.013 -0.124  0.009  -0.04 -0.125  0.141"/>
  <!--
   any_pair  one_gap two_gaps
         xx       GU       AU       GC-->
  <weight name="depth" value="
     -0.007    0.311    0.286
      0.091    0.047   -0.102   -0.054"/>
  <weight name="coverage" value="0.417"/>
  <weight name="margin" value="-0.149"/>
  <!--
   page_one page_two-->
  <weight name="missing" value="
     -4.239   -4.524"/>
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
           1.426        -2.529         0.649         -2.93        -0.029
          -1.697        -0.432        -0.053
          -2.037        -2.028        -0.066         0.155         0.098
           -0.24         -0.83        -1.324        -1.581
           1.385
           0.514         0.355
          -0.627          0.07         0.406
           -1.53        -0.665        -1.491        -0.112
          -2.723        -1.332        -2.537        -1.915        -0.907
          -3.137         -2.54        -2.874        -3.849        -2.969        -2.002"/>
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
           1.368        -0.223         0.831        -1.157         -0.09
          -0.203          0.13         0.113
          -0.003        -0.017        -0.077        -0.014        -0.149
           0.183         0.987         1.014         1.511
          -0.041
          -0.116         0.017
           -0.03         0.031         0.091
           0.054         0.026        -0.018        -0.024
            0.01         0.001        -0.021         0.014         0.015
          -0.008             0        -0.001        -0.007        -0.014        -0.007"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
       -0.133      0.167      0.374      0.205      0.105
        0.438      0.221     -0.019"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.827"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.199            -0.084
               0.078            -0.056            -0.227"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.444         0.537         -0.06
           0.147          0.73
          -2.986
           0.036         0.001        -0.032        -0.096         0.319         0.308"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.447         0.626         0.251
          -0.398        -0.149
           0.325
          -0.021        -0.029         0.129         0.206        -0.004        -0.162"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
           -0.19        -0.643        -0.156
           0.262         0.178
          -0.656
            0.24          0.25         0.193         0.083          0.06         0.017"/>
  <weight name="column" value="0.046"/>
  <weight name="gapped_column" value="-0.152"/>
  <weight name="pattern_change" value="-1.174"/>
  <weight name="column_depth" value="-0.389"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="depth" value="
          -0.248         0.219         0.109
           0.095         0.641
          -0.372
          -0.041         0.163         0.031         0.071         0.204        -0.206"/>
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
