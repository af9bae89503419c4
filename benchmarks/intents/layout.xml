<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" android:orientation="vertical">
  <TextView android:id="@+id/heading" android:text="Welcome back" android:textSize="24sp"/>
  <EditText android:id="@+id/email" android:hint="Your address" android:inputType="textEmailAddress"/>
  <EditText android:id="@+id/secret" android:hint="Your password" android:inputType="textPassword"/>
  <CheckBox android:id="@+id/remember" android:text="Stay signed in" android:checked="true"/>
  <LinearLayout android:id="@+id/actions" android:orientation="horizontal">
    <Button android:id="@+id/cancel" android:text="Not now" android:enabled="true"/>
    <Button android:id="@+id/submit" android:text="Sign in" android:enabled="false"/>
  </LinearLayout>
  <TextView android:id="@+id/help" android:text="Forgot it? Ask for a link" android:textSize="12sp"/>
</LinearLayout>
