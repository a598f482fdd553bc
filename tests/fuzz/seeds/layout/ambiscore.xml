<ambiscore version="1.0">
  <xyz-def handedness="right" x-axis="right"/>
  <snapshot index="room">
    <point><number>2</number><xyz>0.4 0.4 0</xyz></point>
    <point><number>1</number><name>Top</name><aed>-60 40 10</aed></point>
  </snapshot>
</ambiscore>
