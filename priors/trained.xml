<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="1">
 <likelihood weight="0.221" rates="4" gamma_shape="0.351" pair_speed="0.299" frequencies="0.3162 0.2033 0.2165 0.264"/>
 <tree mean_edge_length="1"/>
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
            -2.257          -4.563          -1.732
            -2.104          -0.486           0.026           0.668
             0.382           0.254          -0.219          -0.065
             0.149           -0.41           -0.19           0.093
             0.559          -0.216          -0.008          -0.246
             0.222           -0.06          -0.192           0.198
             0.165           0.125          -0.117          -0.299
            -0.777           -0.04           0.227           0.036
             0.347           0.308           0.098           0.288
            -0.233          -0.253          -0.076          -0.007           0.585           0.786
             0.101            0.26           0.253           0.387          -0.082           0.018
             0.106
            -0.362          -0.374           0.362           0.094
            -0.076           0.142          -0.208          -0.219
            -0.164           -0.34
             0.089           0.108          -0.157           0.028"/>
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
              0.18          -2.457          -0.084
            -0.198           0.382           0.088           0.086
             -0.26          -0.172           0.054          -0.091
            -0.093           0.407           0.047           0.123
            -0.313            0.03           0.012           0.033
             0.236            0.21           0.003           0.176
            -0.116           0.373           0.303          -0.021
             0.058           0.165           0.139          -0.043
            -0.012          -0.194          -0.129          -0.069
             0.035          -0.121           0.006           0.061           0.445           0.051
             0.111           -0.27            0.04           0.047          -0.045           0.259
             0.058
             0.111           -0.06          -0.258          -0.327
             0.155           0.043           0.027           0.271
            -0.324          -0.022
            -0.091          -0.007          -0.239           0.002"/>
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
            -2.055           0.163           0.033
            -0.121          -0.274          -0.175           0.174
            -0.113          -0.077          -0.091           0.082
            -0.146          -0.328           0.103           0.013
            -0.057          -0.037          -0.106           0.018
            -0.069          -0.355           -0.04           0.185
            -0.144          -0.375           0.051            0.16
            -0.239          -0.293           -0.04           0.401
            -0.082          -0.224           0.247           0.086
             0.078          -0.355          -0.105           0.201           0.082          -0.577
               0.1           -0.21          -0.307          -0.352           0.066          -0.696
             0.123
             -0.16          -0.217            0.05           0.047
             0.041          -0.108           0.014            0.18
             -0.04          -0.486
            -0.255           -0.15          -0.287          -0.213"/>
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
    0.234  0.141 -0.349 -0.255  0.021  0.247  0.259 -0.077
    0.007 -0.262  0.133  0.249 -0.024  0.108  0.027  0.086
   -0.162 -0.331  0.034 -0.069  -0.44  0.044 -0.129 -0.077
   -0.076 -0.086 -0.313 -0.063 -0.096  0.401  0.347  0.275
   -0.063   0.58 -0.105  0.005  0.479  0.456  0.289 -0.096
   -0.088 -0.349  0.105  -0.55 -0.279 -0.389 -0.096  0.376
   -0.035 -0.213 -0.366 -0.178 -0.068   -0.1 -0.719  0.535
    0.449  0.274 -0.083 -0.003  0.119  0.106  0.362 -0.311
      0.1  0.142  0.066 -0.066  0.078 -0.073   0.37 -0.051
    0.133  0.309 -0.337  0.029  0.189   0.03 -0.271  0.036
    0.013 -0.407 -0.128 -0.114  0.105 -0.031  -0.12  0.052
   -0.223  0.442 -0.022 -0.293 -0.114  0.028 -0.024 -0.062
    0.291 -0.256  -0.15  0.236 -0.195  0.167 -0.255  0.024
    0.289 -0.134 -0.039  0.102  0.194 -0.014 -0.082  -0.23"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
   -0.193  2.633   1.51"/>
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
    0.682 -0.031 -0.163  0.069 -0.159  0.102 -0.089  0.228
   -0.107 -0.078  0.265 -0.257 -0.069  0.033  0.029  -0.19
   -0.229 -0.403  0.379  0.085 -0.268 -0.106 -0.138  0.333
    -0.31 -0.169 -0.192  0.159 -0.177  0.064  0.082  0.126
   -0.036  0.057  0.789 -0.146  0.105  0.456  0.223 -0.004
   -0.124 -0.377 -0.173 -0.099  0.336 -0.077 -0.382  0.293
    0.219  -0.14  0.178 -0.108 -0.234  -0.16 -0.146 -0.269
    0.295  0.253  -0.24  0.336 -0.048 -0.401  0.002 -0.314
    0.134 -0.021  0.002  0.031 -0.242  0.122  0.013  -0.11
   -0.113  0.261 -0.053 -0.002 -0.015  0.234  0.291  0.018
     0.11 -0.129  0.527 -0.214  0.147 -0.153 -0.185 -0.082
    0.137 -0.298 -0.308 -0.217 -0.047 -0.111   0.14  0.104
    0.145  0.001 -0.021  0.246  0.136 -0.095 -0.025  0.097
    0.149  0.382 -0.021 -0.158 -0.306  -0.18  -0.08 -0.011"/>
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
           1.851        -1.833         0.995        -2.326        -0.113
          -1.271        -0.201        -0.098
           -1.63        -1.584        -0.304         0.201         0.296
          -0.359        -0.667        -0.931        -1.637
           1.256
           0.689         0.645
          -0.754         0.086         0.193
          -1.698        -0.652        -1.248        -0.185
           -2.88        -1.122        -1.951        -1.482        -0.784
          -2.843        -2.574        -2.981        -3.638        -2.316        -1.558"/>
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
           1.713        -0.851           0.6          -0.9        -0.002
           0.005        -0.015        -0.207
               0             0         0.012        -0.035        -0.012
          -0.033         0.613         1.089         1.447
           0.019
          -0.002        -0.011
           -0.06        -0.001        -0.006
          -0.034             0        -0.003        -0.012
           0.002             0        -0.028         0.006         0.024
           0.003             0             0        -0.012        -0.021        -0.009"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
        0.165     -0.107      0.037     -0.057      0.086
        0.101     -0.346      0.005"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.7"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.326            -0.194
              -0.027            -0.257            -0.017"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.282         0.713         0.225
           0.131         1.206
          -2.969        -4.376         0.011
          -0.048         0.073         -0.01         0.044         0.139         0.389"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.926         0.683        -0.043
          -0.557          0.01
            0.47         0.107        -0.174
           0.006        -0.006        -0.053         0.162        -0.038        -0.011"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open  end_gap_open       end_gap
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
           0.178        -0.427        -0.077
           0.852         0.637
          -1.234        -0.015         0.242
          -0.003         0.113         0.331         0.102         0.167         0.142"/>
  <weight name="column" value="-0.745"/>
  <weight name="gapped_column" value="-0.316"/>
  <weight name="pattern_change" value="-0.187"/>
  <weight name="min_crowd" value="20"/>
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
