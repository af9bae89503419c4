<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up: orders with their lines. -->
<orders>
  <order id="o1001" status="shipped">
    <customer><name>Rita Holm</name><city>Bergen</city></customer>
    <date>2024-03-02</date>
    <line sku="K7"><product>Steel kettle</product><quantity>1</quantity><price>39</price></line>
    <line sku="M2"><product>Blue mug</product><quantity>4</quantity><price>6</price></line>
  </order>
  <order id="o1002" status="pending">
    <customer><name>Omar Said</name><city>Leeds</city></customer>
    <date>2024-03-05</date>
    <line sku="T1"><product>Blue teapot</product><quantity>1</quantity><price>25</price></line>
    <line sku="M3"><product>White mug</product><quantity>2</quantity><price>6</price></line>
  </order>
  <order id="o1003" status="shipped">
    <customer><name>Rita Holm</name><city>Bergen</city></customer>
    <date>2024-04-11</date>
    <line sku="T1"><product>Blue teapot</product><quantity>2</quantity><price>25</price></line>
  </order>
</orders>
