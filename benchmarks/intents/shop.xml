<catalogue>
  <department name="Kitchen">
    <product sku="K101">
      <name>Cast iron skillet</name><brand>Ferro</brand><price currency="EUR">34.00</price>
      <description>A heavy pan that goes from hob to oven and keeps its heat.</description>
      <tags><tag>iron</tag><tag>oven</tag></tags>
      <review stars="4"><by>Mina</by><text>Heavy, but it sears a steak like nothing else.</text></review>
      <review stars="2"><by>Oskar</by><text>The handle gets hot.</text></review>
    </product>
    <product sku="K102">
      <name>Steel kettle</name><brand>Brightwell</brand><price currency="EUR">28.50</price>
      <description>Boils a litre and a half of water in three minutes.</description>
      <tags><tag>steel</tag><tag>electric</tag></tags>
      <review stars="2"><by>Priya</by><text>Quiet and quick.</text></review>
    </product>
    <product sku="K103">
      <name>Bread knife</name><brand>Ferro</brand><price currency="EUR">19.90</price>
      <description>A serrated steel blade with a walnut handle.</description>
      <tags><tag>steel</tag><tag>walnut</tag></tags>
      <review stars="3"><by>Oskar</by><text>Cuts a hard crust without crumbs.</text></review>
    </product>
    <product sku="K104">
      <name>Coffee grinder</name><brand>Brightwell</brand><price currency="EUR">45.00</price>
      <description>Ceramic burrs with twenty settings, from espresso to filter.</description>
      <tags><tag>ceramic</tag><tag>electric</tag></tags>
      <review stars="4"><by>Mina</by><text>Too loud for an early morning.</text></review>
      <review stars="4"><by>Jonas</by><text>Even grounds at every setting.</text></review>
    </product>
  </department>
  <department name="Garden">
    <product sku="G101">
      <name>Pruning shears</name><brand>Ferro</brand><price currency="EUR">22.00</price>
      <description>Bypass blades of hardened steel for stems up to two centimetres.</description>
      <tags><tag>steel</tag></tags>
      <review stars="4"><by>Priya</by><text>Still sharp after a whole season of roses.</text></review>
    </product>
    <product sku="G102">
      <name>Watering can</name><brand>Greenleaf</brand><price currency="EUR">14.00</price>
      <description>Holds ten litres of water and has a brass rose.</description>
      <tags><tag>zinc</tag><tag>brass</tag></tags>
      <review stars="4"><by>Jonas</by><text>The seam began to leak in a month.</text></review>
    </product>
    <product sku="G103">
      <name>Hedge trimmer</name><brand>Brightwell</brand><price currency="EUR">89.00</price>
      <description>A cordless trimmer that runs for forty minutes on a charge.</description>
      <tags><tag>electric</tag><tag>cordless</tag></tags>
      <review stars="4"><by>Oskar</by><text>Light enough to hold overhead.</text></review>
    </product>
  </department>
  <department name="Camping">
    <product sku="C101">
      <name>Dome tent</name><brand>Northway</brand><price currency="EUR">129.00</price>
      <description>Sleeps two and stands up to wind and rain.</description>
      <tags><tag>waterproof</tag></tags>
      <review stars="3"><by>Mina</by><text>No leak in three nights of storm.</text></review>
    </product>
    <product sku="C102">
      <name>Head torch</name><brand>Brightwell</brand><price currency="EUR">24.00</price>
      <description>A waterproof lamp with a red night mode.</description>
      <tags><tag>electric</tag><tag>waterproof</tag></tags>
      <review stars="2"><by>Priya</by><text>The strap slips.</text></review>
    </product>
    <product sku="C103">
      <name>Camping kettle</name><brand>Northway</brand><price currency="EUR">17.00</price>
      <description>Folds flat and boils water on any stove.</description>
      <tags><tag>silicone</tag><tag>steel</tag></tags>
      <review stars="4"><by>Jonas</by><text>Fits in a side pocket.</text></review>
    </product>
  </department>
</catalogue>
