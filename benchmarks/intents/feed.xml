<rss version="2.0">
  <channel>
    <title>Harbour Town News</title><description>What happens in the town and its harbour</description>
    <item>
      <title>Ferry timetable changes in May</title><author>Ines Calder</author><pubDate>3 Apr 2024</pubDate>
      <category>transport</category><category>harbour</category>
      <description>The morning ferry will leave twenty minutes earlier, and a late boat is added on Fridays.</description>
    </item>
    <item>
      <title>Council approves the new library</title><author>Tom Reddy</author><pubDate>4 Apr 2024</pubDate>
      <category>council</category><category>culture</category>
      <description>Building starts in autumn on the site of the fish market, within a budget of two million.</description>
    </item>
    <item>
      <title>Storm closes the coast road</title><author>Ines Calder</author><pubDate>5 Apr 2024</pubDate>
      <category>weather</category><category>transport</category>
      <description>Waves threw stones across both lanes. The ferry stayed in port all day.</description>
    </item>
    <item>
      <title>School choir wins a prize</title><author>Lena Voss</author><pubDate>6 Apr 2024</pubDate>
      <category>culture</category><category>school</category>
      <description>Thirty pupils sang three songs of the sea and came home with the cup.</description>
    </item>
    <item>
      <title>Parking fees to rise</title><author>Tom Reddy</author><pubDate>7 Apr 2024</pubDate>
      <category>council</category><category>transport</category>
      <description>The council says that the budget leaves it no choice. Shopkeepers disagree.</description>
    </item>
    <item>
      <title>Seals return to the bay</title><author>Lena Voss</author><pubDate>8 Apr 2024</pubDate>
      <category>nature</category>
      <description>Volunteers counted forty after the storm, the most in ten years.</description>
    </item>
  </channel>
</rss>
