<cookbook>
  <recipe cuisine="Turkish">
    <title>Lentil soup</title>
    <ingredients>
      <ingredient><amount>200</amount><unit>g</unit><food>red lentils</food></ingredient>
      <ingredient><amount>1</amount><unit>piece</unit><food>onion</food></ingredient>
      <ingredient><amount>1</amount><unit>tsp</unit><food>cumin</food></ingredient>
      <ingredient><amount>1</amount><unit>piece</unit><food>lemon</food></ingredient>
    </ingredients>
    <method>
      <step>Soften the onion in oil with the cumin.</step>
      <step>Add the lentils and water, and simmer for twenty minutes.</step>
      <step>Blend, and serve with lemon.</step>
    </method>
  </recipe>
  <recipe cuisine="Italian">
    <title>Mushroom risotto</title>
    <ingredients>
      <ingredient><amount>300</amount><unit>g</unit><food>rice</food></ingredient>
      <ingredient><amount>250</amount><unit>g</unit><food>mushrooms</food></ingredient>
      <ingredient><amount>1</amount><unit>piece</unit><food>onion</food></ingredient>
      <ingredient><amount>50</amount><unit>g</unit><food>parmesan</food></ingredient>
    </ingredients>
    <method>
      <step>Fry the mushrooms and set them aside.</step>
      <step>Toast the rice with the onion, then add stock ladle by ladle.</step>
      <step>Stir in the mushrooms and the cheese.</step>
    </method>
  </recipe>
  <recipe cuisine="British">
    <title>Lemon cake</title>
    <ingredients>
      <ingredient><amount>200</amount><unit>g</unit><food>flour</food></ingredient>
      <ingredient><amount>200</amount><unit>g</unit><food>butter</food></ingredient>
      <ingredient><amount>3</amount><unit>piece</unit><food>eggs</food></ingredient>
      <ingredient><amount>2</amount><unit>piece</unit><food>lemon</food></ingredient>
    </ingredients>
    <method>
      <step>Beat the butter with sugar, then the eggs.</step>
      <step>Fold in the flour and bake for forty minutes.</step>
      <step>Pour the juice over it while it is warm.</step>
    </method>
  </recipe>
  <recipe cuisine="Italian">
    <title>Tomato pasta</title>
    <ingredients>
      <ingredient><amount>400</amount><unit>g</unit><food>spaghetti</food></ingredient>
      <ingredient><amount>6</amount><unit>piece</unit><food>tomatoes</food></ingredient>
      <ingredient><amount>2</amount><unit>clove</unit><food>garlic</food></ingredient>
      <ingredient><amount>30</amount><unit>g</unit><food>parmesan</food></ingredient>
    </ingredients>
    <method>
      <step>Simmer the tomatoes with the garlic.</step>
      <step>Boil the pasta and toss it in the sauce.</step>
    </method>
  </recipe>
  <recipe cuisine="Indian">
    <title>Spiced chickpeas</title>
    <ingredients>
      <ingredient><amount>400</amount><unit>g</unit><food>chickpeas</food></ingredient>
      <ingredient><amount>2</amount><unit>clove</unit><food>garlic</food></ingredient>
      <ingredient><amount>2</amount><unit>tsp</unit><food>cumin</food></ingredient>
      <ingredient><amount>4</amount><unit>piece</unit><food>tomatoes</food></ingredient>
    </ingredients>
    <method>
      <step>Fry the spices until they smell sweet.</step>
      <step>Add the rest and cook until thick.</step>
    </method>
  </recipe>
</cookbook>
