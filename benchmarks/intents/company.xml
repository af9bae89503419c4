<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up: departments that hold terse records. -->
<company>
  <department>
    <name>Research</name>
    <manager>Moreau</manager>
    <employee><name>Ada Quist</name><role>engineer</role><city>Oslo</city></employee>
    <employee><name>Ben Adler</name><role>analyst</role><city>Lyon</city></employee>
    <employee><name>Cleo Marsh</name><role>engineer</role><city>Porto</city></employee>
  </department>
  <department>
    <name>Sales</name>
    <manager>Quist</manager>
    <employee><name>Dev Rao</name><role>engineer</role><city>Lyon</city></employee>
    <employee><name>Eva Adler</name><role>clerk</role><city>Oslo</city></employee>
  </department>
  <department>
    <name>Support</name>
    <manager>Ito</manager>
    <employee><name>Finn Holt</name><role>engineer</role><city>Graz</city></employee>
    <employee><name>Gia Rao</name><role>analyst</role><city>Oslo</city></employee>
  </department>
</company>
