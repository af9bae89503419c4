<testsuites>
  <testsuite name="cart" hostname="runner4">
    <testcase name="adds_item" classname="shop.cart" time="0.9"/>
    <testcase name="removes_item" classname="shop.cart" time="0.12"/>
    <testcase name="applies_discount" classname="shop.cart" time="0.16">
      <failure message="expected 90 but got 100" type="AssertionError"/>
    </testcase>
    <testcase name="rounds_total" classname="shop.cart" time="0.12"/>
  </testsuite>
  <testsuite name="login" hostname="runner5">
    <testcase name="accepts_password" classname="shop.login" time="0.16"/>
    <testcase name="locks_account" classname="shop.login" time="0.13">
      <failure message="timeout after 30 seconds" type="AssertionError"/>
    </testcase>
    <testcase name="resets_password" classname="shop.login" time="0.15"/>
  </testsuite>
  <testsuite name="export" hostname="runner6">
    <testcase name="writes_csv" classname="shop.export" time="0.10"/>
    <testcase name="writes_pdf" classname="shop.export" time="0.10">
      <failure message="timeout after 60 seconds" type="AssertionError"/>
    </testcase>
    <testcase name="escapes_quotes" classname="shop.export" time="0.14">
      <failure message="expected two quotes but got one" type="AssertionError"/>
    </testcase>
  </testsuite>
</testsuites>
