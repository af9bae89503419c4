<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1">
  <metadata><name>Three days in the hills</name></metadata>
  <wpt lat="54.410" lon="-3.120"><ele>300</ele><name>Raven Crag</name><desc>A steep top with a view of the lake</desc><sym>Summit</sym></wpt>
  <wpt lat="54.417" lon="-3.129"><ele>383</ele><name>Old Mill</name><desc>Drinking water behind the wheel</desc><sym>Water</sym></wpt>
  <wpt lat="54.424" lon="-3.138"><ele>466</ele><name>Shepherd Hut</name><desc>Six bunks and a stove</desc><sym>Lodging</sym></wpt>
  <wpt lat="54.431" lon="-3.147"><ele>549</ele><name>Long Fell</name><desc>A cairn on a flat top</desc><sym>Summit</sym></wpt>
  <wpt lat="54.438" lon="-3.156"><ele>632</ele><name>Birch Spring</name><desc>Dry in late summer</desc><sym>Water</sym></wpt>
  <trk>
    <name>Ridge walk</name><desc>Exposed in wind, with some scrambling</desc>
    <trkseg>
      <trkpt lat="54.500" lon="-3.200"><ele>640</ele></trkpt>
      <trkpt lat="54.501" lon="-3.203"><ele>647</ele></trkpt>
      <trkpt lat="54.502" lon="-3.206"><ele>654</ele></trkpt>
      <trkpt lat="54.503" lon="-3.209"><ele>661</ele></trkpt>
      <trkpt lat="54.504" lon="-3.212"><ele>668</ele></trkpt>
      <trkpt lat="54.505" lon="-3.215"><ele>675</ele></trkpt>
    </trkseg>
  </trk>
  <trk>
    <name>Valley loop</name><desc>An easy evening stroll through meadows</desc>
    <trkseg>
      <trkpt lat="54.520" lon="-3.200"><ele>740</ele></trkpt>
      <trkpt lat="54.521" lon="-3.203"><ele>747</ele></trkpt>
      <trkpt lat="54.522" lon="-3.206"><ele>754</ele></trkpt>
      <trkpt lat="54.523" lon="-3.209"><ele>761</ele></trkpt>
      <trkpt lat="54.524" lon="-3.212"><ele>768</ele></trkpt>
      <trkpt lat="54.525" lon="-3.215"><ele>775</ele></trkpt>
    </trkseg>
  </trk>
</gpx>
