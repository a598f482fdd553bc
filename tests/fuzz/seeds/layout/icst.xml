<AmbisonicsPreset>
  <Points>
    <Point Name="A" X="-2" Y="0" Z="0" Gain="0.5" Mute="0" Enabled="1" ByPass="0"
           FilterType="0" FilterType1="9" FilterFrequency1="400" FilterQ1="2" GainFactor1="0.1"/>
    <Point Name="Spare" X="0" Y="1" Z="0" Gain="1" Enabled="0"/>
    <Point Name="B" X="0" Y="3" Z="4" Gain="1" ByPass="1" FilterType="1" FilterFrequency="60" FilterQ="1"/>
    <Point Name="C" X="2" Y="0" Z="0" Gain="1" ByPass="0" FilterType="1" FilterFrequency="60" FilterQ="1"/>
  </Points>
</AmbisonicsPreset>
