<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="2">
 <data version="2" screening="yes" likelihood_power="0.165" structure_power="0.263"/>
 <likelihood weight="0.272" rates="4" gamma_shape="0.598" pair_speed="0.528" frequencies="0.3181 0.2044 0.2005 0.277"/>
 <tree mean_edge_length="0.15" shape="1"/>
 <term name="knowledge">
  <weight name="known_pair" value="8"/>
  <weight name="rival_pair" value="-6"/>
  <weight name="extra_pair" value="-6"/>
  <weight name="paired_base" value="1.5"/>
  <weight name="shape" value="-0.3"/>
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
            -1.307          -3.719          -0.602
            -1.846          -0.019           0.184           1.035
             0.449          -0.078           -0.11           0.079
             0.204           0.001          -0.032           0.169
             0.417            0.14           -0.07          -0.312
             0.332          -0.105           0.075           0.423
             0.302           0.195           0.195           0.037
            -0.363          -0.283           0.034           0.235
             0.604           0.317            0.22            0.37
             -0.05          -0.032           0.045           0.251           0.813           1.035
              0.39           0.285           0.307            0.38           0.137           0.171
             0.078
            -0.519          -0.093           0.665          -0.091
             0.184           0.149          -0.052          -0.201
            -0.366          -0.087
             0.113           0.053          -0.041          -0.067"/>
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
             0.421          -1.902          -0.001
            -0.087           0.057           0.026           0.074
            -0.141          -0.084           0.047          -0.084
            -0.052           0.176          -0.141           0.535
            -0.275          -0.192           0.195           0.047
            -0.102           0.087           0.134            0.11
             0.276          -0.013          -0.013          -0.037
            -0.057          -0.053           0.002           0.258
             0.132           0.058            -0.3          -0.075
             0.077          -0.075          -0.058          -0.145           0.125           0.241
             0.244           0.085          -0.006           0.192          -0.075          -0.222
              0.09
            -0.158           0.074          -0.323           0.108
             0.016            0.13           0.345           0.253
            -0.588           0.106
            -0.087          -0.124          -0.407          -0.057"/>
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
            -1.568          -0.032          -0.002
            -0.053          -0.426            0.01           0.449
             -0.03          -0.001          -0.042            0.02
            -0.061          -0.223           0.043           0.279
                 0           0.001           0.005          -0.028
            -0.169          -0.221           0.184           0.326
            -0.225           -0.03           0.077           0.344
             -0.32          -0.327           0.106           0.411
             0.195           0.032           0.059          -0.013
             0.024           0.007          -0.078           0.283           0.387          -0.425
             0.016           0.111           0.198          -0.005          -0.249          -0.393
             0.078
            -0.013           0.084           0.047          -0.099
              0.03          -0.035          -0.255          -0.249
             0.186          -0.865
            -0.475          -0.327          -0.354          -0.444"/>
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
   -0.089  0.288  0.038  0.068  0.108  0.245  0.268  0.011
   -0.021 -0.101  0.014  0.005 -0.185 -0.014 -0.091 -0.075
   -0.081 -0.047 -0.011 -0.005 -0.211  0.168   0.01 -0.018
   -0.123  -0.11 -0.281 -0.095 -0.114  0.232  0.313  0.131
    0.129  0.133  0.017  0.103  0.027  0.209  0.258 -0.061
   -0.197 -0.216  0.155 -0.208 -0.193  0.169   0.04 -0.059
    0.112 -0.269  0.171 -0.105 -0.267   0.05 -0.114  0.142
   -0.069   0.11 -0.101  0.036  0.217  0.081  0.144 -0.169
   -0.064  0.019  0.031 -0.058  0.061  0.131  0.209 -0.068
   -0.149  0.028 -0.093  0.092  0.057 -0.006 -0.101  -0.22
   -0.206  -0.17 -0.115 -0.198  0.121 -0.139 -0.056  0.122
    0.031  0.437  0.092 -0.095  0.317  0.022 -0.019 -0.024
    0.035 -0.129 -0.056  0.049  0.141 -0.041 -0.338   0.03
    0.147 -0.243  0.243  0.072 -0.272  0.347 -0.098  0.001"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
    0.261  1.543  1.008"/>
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
     0.09  0.055 -0.022  0.124   0.09 -0.066 -0.151  0.269
    0.292 -0.166  0.019  0.135 -0.181 -0.038  0.047 -0.093
   -0.222 -0.196  0.095  0.019 -0.069  0.038  0.238  0.235
   -0.059 -0.233  0.127 -0.125  0.127 -0.055  0.023  0.198
   -0.019  0.019  0.029  0.142 -0.107  0.281  0.362  0.165
   -0.221 -0.033 -0.221 -0.001    0.1 -0.086 -0.232  0.135
   -0.158  0.113  0.346  0.035  -0.05 -0.101 -0.139 -0.188
   -0.168 -0.012 -0.118   0.06 -0.138  0.113 -0.033  0.061
   -0.053  0.047  0.002 -0.127 -0.183  0.007 -0.013  -0.05
   -0.212  0.176    0.3  0.189 -0.018 -0.046  -0.05 -0.045
    0.181 -0.033  0.181 -0.142  0.081 -0.014  0.021 -0.173
    0.152  0.144 -0.027 -0.162  0.026  0.026  0.012 -0.017
     0.09 -0.087 -0.249   0.16  -0.07 -0.021  0.131  0.056
   -0.137  0.246  0.096 -0.062 -0.263 -0.047 -0.228  0.176"/>
  <!--
   any_pair  one_gap two_gaps
         xx       GU       AU       GC-->
  <weight name="depth" value="
     -0.237    0.027   -0.015
      0.117        0   -0.024    0.051"/>
  <weight name="coverage" value="0.167"/>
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
           0.373        -3.433        -0.326        -4.038        -0.084
          -1.432        -0.773        -0.385
          -1.958        -1.228         -0.38        -0.019        -0.057
          -0.505         -0.92        -1.278        -1.883
           0.431
          -0.711        -0.431
          -1.038        -0.057        -0.383
          -1.787        -0.445        -1.399        -0.322
          -2.756        -1.669         -1.87        -2.212        -1.682
          -3.747        -2.865        -3.243        -3.499        -3.161        -2.207"/>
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
           0.519        -1.533         0.655        -1.262        -0.147
          -0.056        -0.084         0.139
          -0.001        -0.021        -0.011         -0.07        -0.087
          -0.029         0.764         0.735         1.257
          -0.354
          -0.004         0.001
           0.031        -0.025        -0.075
           0.029         0.002         0.009        -0.032
          -0.028        -0.002        -0.044        -0.048        -0.019
               0        -0.002        -0.032        -0.012         0.012         0.016"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
       -0.041      0.044      0.101      0.138     -0.012
       -0.126      0.144      -0.11"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.644"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.052            -0.057
              -0.138            -0.228            -0.397"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.984         0.582         0.014
           0.384         1.378
          -2.172             0             0
          -0.124          0.07         0.023         0.043         0.379         0.616"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.348          0.56        -0.018
          -0.038         0.007
          -0.118             0             0
           0.136        -0.085        -0.244        -0.051        -0.003        -0.332"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
          -0.206        -0.486        -0.314
           0.108         0.662
          -0.378             0             0
           0.045        -0.025         0.084         0.016         0.049         0.121"/>
  <weight name="column" value="-0.936"/>
  <weight name="gapped_column" value="0.01"/>
  <weight name="pattern_change" value="-0.823"/>
  <weight name="column_depth" value="-0.493"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="depth" value="
           0.012         0.308         0.013
           0.056         0.814
           -0.67             0             0
          -0.038         0.065        -0.133         0.045         0.099        -0.149"/>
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
