<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up: records that are mostly a list of their own parts. -->
<films>
  <film year="1994">
    <title>The Salt Road</title>
    <director>Mara Lind</director>
    <genre>drama</genre>
    <genre>western</genre>
    <cast>
      <actor><first>Tom</first><last>Ekberg</last><role>the drover</role></actor>
      <actor><first>Lena</first><last>Voss</last><role>Ruth</role></actor>
      <actor><first>Ivo</first><last>Marsh</last><role>the sheriff</role></actor>
    </cast>
  </film>
  <film year="2001">
    <title>Night Ferry</title>
    <director>Tom Ekberg</director>
    <genre>thriller</genre>
    <cast>
      <actor><first>Lena</first><last>Voss</last><role>the captain</role></actor>
      <actor><first>Tom</first><last>Hale</last><role>Anders</role></actor>
    </cast>
  </film>
  <film year="2010">
    <title>A Winter in Porto</title>
    <director>Mara Lind</director>
    <genre>comedy</genre>
    <genre>drama</genre>
    <cast>
      <actor><first>Ivo</first><last>Marsh</last><role>Duarte</role></actor>
      <actor><first>Sana</first><last>Hale</last><role>the baker</role></actor>
    </cast>
  </film>
</films>
