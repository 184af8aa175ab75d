<?xml version="1.0" encoding="UTF-8"?>
<prior name="trained" format_version="3">
 <data screening="yes" likelihood_power="0.045" structure_power="0.308"/>
 <likelihood weight="0.394" rates="4" gamma_shape="0.476" pair_speed="0.49" error="0.04" frequencies="0.3235 0.2006 0.2073 0.2686"/>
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
            -2.183          -3.915            -2.2
            -2.309          -0.037          -0.114           0.667
             0.399           0.151          -0.015          -0.238
             0.012          -0.238          -0.174           0.098
              0.32          -0.019           0.026          -0.129
             0.061          -0.255          -0.057           0.249
             0.077           0.105          -0.096          -0.263
            -0.494          -0.246          -0.008           0.144
             0.319             0.2            0.08           0.166
            -0.348          -0.425          -0.098          -0.004           0.602           1.077
             0.161           0.162           0.276            0.26          -0.053          -0.232
             0.205
            -0.273          -0.206           0.223           0.028
             0.069           0.012          -0.319          -0.341
            -0.318          -0.316
             0.189            0.05          -0.262          -0.023"/>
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
             0.474          -0.974           0.124
             0.034           0.184           0.038           0.111
            -0.036          -0.054          -0.096           0.101
             0.115           0.185           -0.03           0.182
            -0.033          -0.023          -0.095           0.061
             0.172           0.318          -0.137           0.024
             0.073            0.12           0.139           0.073
             0.361           0.089           0.185           0.068
             0.002          -0.053          -0.171           -0.32
             0.047          -0.169           -0.01          -0.078           0.542          -0.019
             0.207           0.038          -0.038            0.12          -0.175           0.142
            -0.104
            -0.047          -0.091          -0.223          -0.181
             0.039          -0.001           0.289           0.315
            -0.254           0.064
            -0.049          -0.093           -0.28          -0.076"/>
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
            -1.852          -0.063          -0.023
            -0.002          -0.175           0.011           0.175
             0.034           0.011          -0.098           0.064
            -0.126          -0.198           0.047           0.167
             0.007           0.004           0.024          -0.038
            -0.157          -0.138           -0.01           0.224
            -0.307          -0.412           0.174           0.371
            -0.238           -0.34          -0.195           0.385
             0.178           0.027           -0.01          -0.042
            -0.087           0.048          -0.152          -0.141           0.141          -0.389
            -0.041          -0.061          -0.255           0.061          -0.149          -0.574
             0.072
             -0.09          -0.084           0.112            0.07
            -0.067           0.037           0.011          -0.169
            -0.262          -0.477
            -0.317          -0.221          -0.298          -0.315"/>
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
   -0.005  0.056  0.154  0.073  0.124  -0.03  0.059  0.099
   -0.097 -0.283 -0.103  0.015 -0.096  0.145  0.177   0.11
   -0.209 -0.204  0.068 -0.107 -0.378  0.338  0.027  0.076
   -0.044   0.06 -0.214  0.025 -0.057  0.093  0.176  0.074
   -0.141  0.255 -0.061 -0.097  0.094  0.119    0.1  -0.23
    0.144 -0.151 -0.132 -0.317 -0.024  0.045  0.054 -0.131
    0.265 -0.311 -0.056 -0.264  0.055 -0.303 -0.021  0.051
   -0.003  0.188 -0.132  0.072  0.277  0.152  0.224  0.137
   -0.143  0.138 -0.038   0.04 -0.062 -0.104  0.276 -0.015
    0.003 -0.053 -0.104 -0.249  0.074   0.01 -0.031  0.075
   -0.082  0.064 -0.038 -0.275  0.023  0.089  0.212 -0.073
   -0.049  0.179   0.11 -0.022  0.195 -0.075 -0.257 -0.044
    0.134 -0.064  0.011  0.098 -0.118  0.101 -0.019  0.078
     0.36  -0.69  0.128  0.178 -0.067  0.258 -0.175 -0.156"/>
  <!--
    other   GNRA   UNCG-->
  <weight name="tetraloop" value="
    0.013  1.828  1.454"/>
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
    0.188  0.107  0.016  0.053 -0.023  0.125  0.032  0.039
   -0.069 -0.108 -0.063  0.109 -0.008  0.107 -0.098  -0.03
   -0.128 -0.174   0.07  0.026 -0.078 -0.036  -0.04  0.102
   -0.161  0.084 -0.124 -0.036  0.059 -0.162 -0.002  0.113
    -0.13 -0.093  0.169  0.036 -0.058  0.083  0.001 -0.089
    -0.06  0.086 -0.113   0.12  0.155 -0.081 -0.127  0.204
    0.281  0.016  0.417   0.28 -0.118 -0.082 -0.217 -0.104
    0.047  0.044 -0.443  0.112 -0.197  0.168 -0.566  0.115
    0.024  0.085 -0.169  0.066 -0.176  0.056  0.114  -0.04
   -0.178  0.242 -0.002  0.157 -0.158 -0.064 -0.155 -0.167
    0.189 -0.002  0.212 -0.246 -0.081 -0.019 -0.176  0.054
   -0.016  0.087 -0.011  0.085 -0.254  0.075  0.098  0.126
    0.021      0 -0.005  0.228  0.081    0.1 -0.019 -0.001
   -0.152  0.312  0.001 -0.151 -0.132 -0.075 -0.088  0.087"/>
  <!--
   any_pair  one_gap two_gaps
         xx       GU       AU       GC-->
  <weight name="depth" value="
     -0.038    0.265    0.136
     -0.001    0.124   -0.021   -0.155"/>
  <weight name="coverage" value="0.396"/>
  <weight name="margin" value="-0.057"/>
  <!--
   page_one page_two-->
  <weight name="missing" value="
     -4.265   -4.595"/>
  <!--
      z>3  z>4.5    z>7   z>10-->
  <weight name="covariation" value="
   -0.055  0.443  0.578  0.494"/>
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
           1.394         -2.45         0.631        -3.067        -0.065
          -1.272         -0.45        -0.153
          -2.056        -1.593        -0.141        -0.012         0.162
          -0.263        -0.621        -0.973        -1.745
           1.387
           0.118         0.105
          -0.548         0.121         0.547
          -1.959        -0.505        -1.334        -0.038
          -2.906        -1.624          -2.4        -1.988        -0.893
          -3.588        -2.712        -3.025        -3.914         -2.55        -2.039"/>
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
           1.379        -0.157         0.442        -1.004        -0.016
          -0.194         0.054        -0.051
           0.006         0.027        -0.138        -0.095        -0.093
           0.024         1.095         1.239         1.471
          -0.049
          -0.105        -0.024
          -0.102        -0.009         0.041
           0.032         0.013        -0.003        -0.017
          -0.034         0.001        -0.016        -0.055        -0.025
          -0.013         0.001        -0.007        -0.022        -0.017        -0.004"/>
  <!--
        stack    hairpin   interior  multiloop   log_span
   helix_of_1 helix_of_2 helix_of_3-->
  <weight name="variety" value="
       -0.107      0.337      0.265      0.252      0.076
        0.198      0.083      0.203"/>
  <weight name="min_hairpin" value="3"/>
 </term>
 <term name="knots">
  <weight name="uncrossed" value="-3.698"/>
  <!--
   exterior:exterior
    hairpin:exterior   hairpin:hairpin
      inner:exterior     inner:hairpin       inner:inner-->
  <weight name="ends" value="
                   0
               0.032             0.082
               0.006             0.047            -0.196"/>
 </term>
 <term name="links">
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="base" value="
           0.293         0.556         0.117
           0.135         0.893
          -2.967
           0.191         0.104          0.09        -0.001          0.51          0.75"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="distance" value="
          -0.128         0.691         0.141
          -0.262        -0.214
           0.372
          -0.071         0.016         0.064         0.014         0.047        -0.259"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="variety" value="
          -0.164        -0.572        -0.399
             0.2         0.138
          -0.938
          -0.058        -0.011         0.166        -0.149        -0.121        -0.266"/>
  <weight name="column" value="0.063"/>
  <weight name="gapped_column" value="-0.154"/>
  <weight name="pattern_change" value="-1.019"/>
  <weight name="column_depth" value="-0.496"/>
  <!--
           match      identity    transition
     both_paired both_unpaired
        gap_open
     p_match=.02   p_match=.12   p_match=.36   p_match=.72   p_match=.94     p_match=1-->
  <weight name="depth" value="
           0.019         0.186        -0.002
           0.302         0.711
          -0.716
          -0.118         -0.04        -0.275          0.03        -0.001         -0.18"/>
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
