<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up bibliography: its venues, titles and authors are all fictional. -->
<bib>
  <conf>
    <name>Workshop on Tree Data</name>
    <year>2003</year>
    <chair>Okafor</chair>
    <paper id="td03-1">
      <title>Answering XML Queries from Views</title>
      <author>Noa Levy</author>
      <author>Ines Müller</author>
    </paper>
    <paper id="td03-2">
      <title>Ranking XML Fragments the IR Way</title>
      <author>Wen Lu</author>
    </paper>
  </conf>
  <conf>
    <name>Symposium on Query Engines</name>
    <year>2005</year>
    <chair>Tanaka</chair>
    <paper id="qe05-1">
      <title>Streaming XML in Constant Memory</title>
      <author>Rafael Duarte</author>
    </paper>
    <paper id="qe05-2">
      <title>Query Optimization by Example</title>
      <author>Noa Levy</author>
    </paper>
  </conf>
  <conf>
    <name>Days of XML</name>
    <year>2007</year>
    <chair>Levy</chair>
    <paper id="dx07-1">
      <title>Schemas That Nobody Wrote</title>
      <author>Ines Müller</author>
      <author>Rafael Duarte</author>
    </paper>
  </conf>
  <journal>
    <name>Letters on Document Systems</name>
    <year>2008</year>
    <article id="ds08-1">
      <title>A Short History of XML Indexes</title>
      <author>Wen Lu</author>
    </article>
    <article id="ds08-2">
      <title>What IR Can Teach a Database</title>
      <author>Sam Okafor</author>
    </article>
  </journal>
</bib>
