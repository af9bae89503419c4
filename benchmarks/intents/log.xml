<log service="checkout">
  <event time="2024-03-05T09:10:00Z" level="INFO">
    <logger>http</logger><message>Listening on port 8080</message>
  </event>
  <event time="2024-03-05T09:13:00Z" level="INFO">
    <logger>pool</logger><message>Opened 4 connections to the database</message>
    <context><property key="host" value="db1"/></context>
  </event>
  <event time="2024-03-05T09:16:00Z" level="WARN">
    <logger>pool</logger><message>A connection was idle for too long and was closed</message>
    <context><property key="host" value="db1"/></context>
  </event>
  <event time="2024-03-05T09:19:00Z" level="ERROR">
    <logger>payment</logger><message>Timeout while charging the card</message>
    <context><property key="user" value="alba"/><property key="order" value="7731"/></context>
    <trace><frame><class>Gateway</class><method>charge</method></frame><frame><class>Checkout</class><method>pay</method></frame></trace>
  </event>
  <event time="2024-03-05T09:22:00Z" level="INFO">
    <logger>payment</logger><message>Charged the card on the second try</message>
    <context><property key="user" value="alba"/><property key="order" value="7731"/></context>
  </event>
  <event time="2024-03-05T09:25:00Z" level="ERROR">
    <logger>pool</logger><message>Connection refused by the database</message>
    <context><property key="host" value="db2"/></context>
    <trace><frame><class>Pool</class><method>open</method></frame><frame><class>Orders</class><method>save</method></frame></trace>
  </event>
  <event time="2024-03-05T09:28:00Z" level="WARN">
    <logger>http</logger><message>A request took over two seconds</message>
    <context><property key="user" value="bruno"/></context>
  </event>
  <event time="2024-03-05T09:31:00Z" level="ERROR">
    <logger>mail</logger><message>Timeout while sending the receipt</message>
    <context><property key="user" value="bruno"/><property key="order" value="7732"/></context>
    <trace><frame><class>Mailer</class><method>send</method></frame><frame><class>Checkout</class><method>finish</method></frame></trace>
  </event>
  <event time="2024-03-05T09:34:00Z" level="INFO">
    <logger>http</logger><message>Shutting down</message>
  </event>
</log>
